import type { Demand, Plan, Service } from '@rondocast/model';
import { type Observer, run, type RunOptions } from './run.js';
import { titlesOf } from './titles.js';
import { failOn } from './transmissions.js';

/** Which requests `countRefusals` counts, and when it may stop. */
export interface RefusalOptions extends RunOptions {
  /** Seconds. Requests before this time are served but not counted. Default 0. */
  readonly warmUp?: number;
  /** The run ends early once more than this many have been refused. */
  readonly enough?: number;
}

/**
 * How many requests are answered while requests go on, and how many of those are refused. It verifies no viewer
 * and measures no bandwidth, which suits a search whose answer is then given to `simulate`.
 */
export function countRefusals(
  target: Plan | Service,
  demand: Demand,
  options: RefusalOptions = {},
): { viewers: number; rejected: number } {
  const { warmUp = 0, enough = Infinity } = options;
  const served = titlesOf(target, options.actualVideos);
  const counts = { viewers: 0, rejected: 0 };
  const observer: Observer = {
    answered({ arrival, receptions, refused }) {
      if (receptions.length > 1 || arrival.time < warmUp) return;
      counts.viewers++;
      if (refused) counts.rejected++;
    },
    sent: () => undefined,
    retuned: () => undefined,
    nextStop: () => Infinity,
    fault: (fault) => failOn(fault, served.titles),
  };
  for (const time of run(served, demand, observer, options)) {
    if (counts.rejected > enough || time > demand.duration) break;
    for (const { log } of served.titles) log.forget(time);
  }
  return counts;
}
