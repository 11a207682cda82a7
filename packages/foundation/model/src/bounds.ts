import { CopyGrid } from './copy-grid.js';
import type { Arrival } from './demand.js';

/**
 * The fewest channels that any protocol can use on average under Poisson requests (a second; may be infinity).
 *
 * Media second x can be held back until `wait + x` after a request, and the next request for it comes
 * 1 / `requestRate` after it was sent. Summing how often each second goes out gives the logarithm.
 */
export function lowerBoundChannels(length: number, wait: number, requestRate: number): number {
  return Math.log1p(length / (wait + 1 / requestRate));
}

const CELLS = 512;

/**
 * The fewest media seconds that any protocol can send to serve these very arrivals, even knowing them all.
 *
 * Each part of the video goes out as late as its oldest waiting viewer allows. The video is cut into cells
 * that widen geometrically, and each cell is given the deadline of its end. The sum is therefore a true bound,
 * about 1% under the exact one. Every viewer is taken to watch from start to end: `baselines` follows real ones.
 */
export function hindsightLowerBound(
  arrivals: Iterable<Arrival>,
  titles: readonly { readonly length: number; readonly wait: number }[],
): number {
  const grids = titles.map((title) => new CopyGrid(title, CELLS));
  for (const { time, title } of arrivals) grids[title].request(time);
  return grids.reduce((sum, { total }) => sum + total, 0);
}
