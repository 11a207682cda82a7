import { candidates } from './candidates.js';
import type { Method } from './method.js';
import type { Needs } from './needs.js';
import { meanChannels, MOST_REQUESTS, trialAt } from './trial.js';
import { isHopeless } from './unfit.js';

/** Limits that can be kept. Finding the best way to keep them is more work, and is left until it is asked for. */
export interface Choice {
  readonly needs: Needs;
  cheapest(): Method;
}

/** Requests a video length at which methods are tried when no rate is expected. */
const ANY_DEMAND = [3, 30, 300];
/** A method gives way to a later one only if it costs this many times as much. Less may be luck. */
const MARGIN = 1.01;
/** Rates are rounded to this many steps in a doubling, so that the titles of a catalogue share their trials. */
const STEPS_AN_OCTAVE = 4;
const MOST_REMEMBERED = 4096;

/** For the needs that were tried before, the winner's place among the candidates. It only saves time. */
const winners = new Map<string, number>();

/** Gives nothing if no method keeps to the limits. `delaySlots` asks for a calendar. */
export function choiceFor(given: Needs, delaySlots?: number): Choice | undefined {
  if (isHopeless(given)) return undefined;
  const needs = { ...given, requestRate: roundedRate(given) };
  const rest = candidates(needs, delaySlots);
  const first = rest.next().value;
  if (!first) return undefined;
  const cheapest = (): Method => {
    const key = JSON.stringify([needs, delaySlots]);
    const known = winners.get(key);
    if (known === 0) return first;
    const methods = [first, ...rest];
    if (methods.length === 1) return first;
    const winner = known ?? leastRegret(methods, needs);
    if (winners.size === MOST_REMEMBERED) winners.clear();
    winners.set(key, winner);
    return methods[winner];
  };
  return { needs, cheapest };
}

/** Outside this range of requests a video length, the ranking of the methods no longer changes. */
function roundedRate({ requestRate, length }: Needs): number | undefined {
  if (requestRate === undefined) return undefined;
  const requests = Math.min(Math.max(requestRate * length, 1 / 16), MOST_REQUESTS);
  return 2 ** (Math.round(STEPS_AN_OCTAVE * Math.log2(requests)) / STEPS_AN_OCTAVE) / length;
}

/** The place of the method that is least above the cheapest, at the rate where it is most above. */
function leastRegret(methods: readonly Method[], needs: Needs): number {
  const { length, requestRate } = needs;
  const rates = requestRate === undefined ? ANY_DEMAND.map((requests) => requests / length) : [requestRate];
  const ratios = rates.map((rate) => {
    const trial = trialAt(rate, needs);
    let least = Infinity;
    const costs = methods.map((method) => {
      // At one rate, a method that has fallen behind cannot win.
      const cost = meanChannels(method, trial, rates.length === 1 ? least : Infinity);
      least = Math.min(least, cost);
      return cost;
    });
    return costs.map((cost) => cost / least);
  });
  const regrets = methods.map((_, index) => Math.max(...ratios.map((row) => row[index])));
  return regrets.findIndex((regret) => regret <= MARGIN * Math.min(...regrets));
}
