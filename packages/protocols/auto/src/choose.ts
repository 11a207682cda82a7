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
/** With fewer requests a video length, the ranking of the methods no longer changes. */
const FEWEST_REQUESTS = 0.5;
/** A method gives way to a later one only if it costs this many times as much. Less may be luck. */
const MARGIN = 1.01;
/** Lengths and rates are rounded to this many steps in a doubling, so that a catalogue's titles share trials. */
const STEPS_AN_OCTAVE = 4;
const HOUR = 3600;
const MOST_REMEMBERED = 4096;

/** The names of the methods that were tried, and the winner's place among them. */
interface Verdict {
  readonly entrants: string;
  readonly winner: number;
}

/** By the needs that they were reached for. Remembering them only saves time. */
const verdicts = new Map<string, Verdict>();

/** Gives nothing if no method keeps to the limits. `delaySlots` asks for a calendar. */
export function choiceFor(given: Needs, delaySlots?: number): Choice | undefined {
  if (isHopeless(given)) return undefined;
  const needs = rounded(given, given.length);
  const rest = candidates(needs, delaySlots);
  const first = rest.next().value;
  if (!first) return undefined;
  const cheapest = (): Method => {
    const methods = [first, ...rest];
    if (methods.length === 1) return first;
    const typical = verdictFor(rounded(given, HOUR * nearestStep(given.length / HOUR)));
    // Close to a limit, a slightly different length lets other methods in, and then its verdict does not hold.
    return methods[(typical.entrants === namesOf(methods) ? typical : verdictFor(needs)).winner];
  };
  return { needs, cheapest };
}

const nearestStep = (value: number): number =>
  2 ** (Math.round(STEPS_AN_OCTAVE * Math.log2(value)) / STEPS_AN_OCTAVE);

const namesOf = (methods: readonly Method[]): string =>
  JSON.stringify(methods.map(({ description }) => description.method));

/** The same limits for a video of `length`, with about as many requests a length. */
function rounded(needs: Needs, length: number): Needs {
  const clientBuffer = needs.clientBuffer < needs.length ? needs.clientBuffer : Infinity;
  if (needs.requestRate === undefined) return { ...needs, length, clientBuffer };
  const requests = Math.min(Math.max(needs.requestRate * needs.length, FEWEST_REQUESTS), MOST_REQUESTS);
  return { ...needs, length, clientBuffer, requestRate: nearestStep(requests) / length };
}

function verdictFor(needs: Needs): Verdict {
  const key = JSON.stringify(needs);
  const known = verdicts.get(key);
  if (known) return known;
  const methods = [...candidates(needs)];
  const verdict = {
    entrants: namesOf(methods),
    winner: methods.length > 1 ? leastRegret(methods, needs) : 0,
  };
  if (verdicts.size === MOST_REMEMBERED) verdicts.clear();
  verdicts.set(key, verdict);
  return verdict;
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
