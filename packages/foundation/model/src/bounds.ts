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

/** A request passes over a whole block of cells when all of them are still to be sent. */
const BLOCK = 16;

/**
 * The fewest media seconds that any protocol can send to serve these very arrivals, even knowing them all.
 *
 * Each part of the video goes out as late as its oldest waiting viewer allows. The video is cut into cells
 * that widen geometrically, and each cell is given the deadline of its end. The sum is therefore a true bound,
 * about 1% under the exact one.
 */
export function hindsightLowerBound(
  arrivals: Iterable<Arrival>,
  titles: readonly { readonly length: number; readonly wait: number }[],
): number {
  const grids = titles.map(({ length, wait }) => {
    const offset = Math.max(wait, length / 10_000);
    const edges = Float64Array.from(
      { length: CELLS + 1 },
      (_, cell) => offset * Math.expm1((Math.log1p(length / offset) * cell) / CELLS),
    );
    const sentAt = new Float64Array(CELLS).fill(-Infinity);
    return { wait, edges, sentAt, firstSentAt: sentAt.slice(0, CELLS / BLOCK) };
  });
  let seconds = 0;
  for (const { time, title } of arrivals) {
    const { wait, edges, sentAt, firstSentAt } = grids[title];
    for (let block = 0; block < firstSentAt.length; block++) {
      if (firstSentAt[block] >= time) continue;
      let first = Infinity;
      for (let cell = block * BLOCK; cell < (block + 1) * BLOCK; cell++) {
        if (sentAt[cell] < time) {
          sentAt[cell] = time + wait + edges[cell + 1];
          seconds += edges[cell + 1] - edges[cell];
        }
        if (sentAt[cell] < first) first = sentAt[cell];
      }
      firstSentAt[block] = first;
    }
  }
  return seconds;
}
