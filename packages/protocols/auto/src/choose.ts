import { candidates } from './candidates.js';
import type { Method } from './method.js';
import type { Needs } from './needs.js';
import { meanChannels, MOST_REQUESTS, trialAt } from './trial.js';
import { isHopeless } from './unfit.js';

/**
 * Limits that at least one method is known to keep. Finding the cheapest method takes longer, so it waits
 * until `cheapest` is called.
 */
export interface Choice {
  readonly needs: Needs;
  cheapest(): Method;
}

/** Requests a video length at which methods are tried when no rate is expected. */
const ANY_DEMAND = [3, 30, 300];
/** With fewer requests a video length, the ranking of the methods no longer changes. */
const FEWEST_REQUESTS = 0.5;
/**
 * A later method is preferred only if the earlier one costs this many times as much. A smaller difference may
 * be chance.
 */
const MARGIN = 1.01;
/** Lengths and rates are rounded to this many steps in a doubling, so that a catalogue's titles share trials. */
const STEPS_PER_DOUBLING = 4;
const HOUR = 3600;
const MOST_REMEMBERED = 4096;

/** The names of the methods that were tried, and the winner's place among them. */
interface TrialResult {
  readonly methodNames: string;
  readonly winner: number;
}

/** A cache, keyed by the needs. It only saves time, and never changes a result. */
const trialResults = new Map<string, TrialResult>();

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
    const typical = trialResultFor(rounded(given, HOUR * nearestStep(given.length / HOUR)));
    // Close to a limit, the rounded length may fit other methods than the real one does. The shared result
    // then does not apply, and the real length is tried.
    return methods[(typical.methodNames === namesOf(methods) ? typical : trialResultFor(needs)).winner];
  };
  return { needs, cheapest };
}

const nearestStep = (value: number): number =>
  2 ** (Math.round(STEPS_PER_DOUBLING * Math.log2(value)) / STEPS_PER_DOUBLING);

const namesOf = (methods: readonly Method[]): string =>
  JSON.stringify(methods.map(({ description }) => description.method));

/** The same limits for a video of `length`, with about as many requests a length. */
function rounded(needs: Needs, length: number): Needs {
  const clientBuffer = needs.clientBuffer < needs.length ? needs.clientBuffer : Infinity;
  if (needs.requestRate === undefined) return { ...needs, length, clientBuffer };
  const requests = Math.min(Math.max(needs.requestRate * needs.length, FEWEST_REQUESTS), MOST_REQUESTS);
  return { ...needs, length, clientBuffer, requestRate: nearestStep(requests) / length };
}

function trialResultFor(needs: Needs): TrialResult {
  const key = JSON.stringify(needs);
  const known = trialResults.get(key);
  if (known) return known;
  const methods = [...candidates(needs)];
  const result = {
    methodNames: namesOf(methods),
    winner: methods.length > 1 ? leastRegret(methods, needs) : 0,
  };
  if (trialResults.size === MOST_REMEMBERED) trialResults.clear();
  trialResults.set(key, result);
  return result;
}

/**
 * The index of the method with the least regret. A method's regret is its cost over that of the cheapest, at
 * the rate where that ratio is worst.
 */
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
