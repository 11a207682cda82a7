import { type Arrival, type Demand, InputError } from '@rondocast/model';

function flawOf({ time, from = 0, actions = [] }: Arrival, demand: Demand): string | undefined {
  if (from === 0 && actions.length === 0) return undefined;
  if (!demand.realViewers) return 'has a starting position or actions, so its demand must set realViewers';
  if (!(from >= 0)) return `starts at media ${from} s: positions must be from 0`;
  for (const [index, action] of actions.entries()) {
    const previous = index > 0 ? actions[index - 1] : { time, kind: 'play' };
    if (!(action.time >= previous.time && action.time < Infinity)) {
      return `has an action at ${action.time} s: actions must be in order, from the request on`;
    }
    if (previous.kind === 'stop') return `has an action at ${action.time} s, after its stop`;
    if (action.kind === 'play' && !(action.position >= 0)) {
      return `jumps to media ${action.position} s: positions must be from 0`;
    }
  }
  return undefined;
}

/** Throws unless `arrival` can follow a request at the time `latest`. `index` counts from 0. */
export function checkArrival(
  arrival: Arrival,
  { index, latest, titles, demand }: { index: number; latest: number; titles: number; demand: Demand },
): void {
  const { time, title } = arrival;
  let flaw: string | undefined;
  if (!(time >= latest && time < Infinity)) flaw = `is at ${time} s: times must be in order, from 0`;
  else if (!(Number.isInteger(title) && title >= 0 && title < titles))
    flaw = `is for title ${title}, which is not served`;
  else flaw = flawOf(arrival, demand);
  if (flaw) throw new InputError(`request ${index + 1} ${flaw}`);
}
