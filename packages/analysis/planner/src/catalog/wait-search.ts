import { firstIndex } from '@rondocast/core';
import { lowerBoundChannels } from '@rondocast/model';
import type { Title } from './title.js';

const SECONDS = [0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 45];
const MINUTES = [1, 1.5, 2, 3, 4, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120];

/** The waits that are tried, in seconds. None is longer than the longest title. */
export function waitsFor(titles: readonly Title[]): number[] {
  const longest = titles.reduce((most, { video }) => Math.max(most, video.length), 0);
  return [...SECONDS, ...MINUTES.map((minutes) => 60 * minutes)].filter((wait) => wait <= longest);
}

/** No protocols can average less on Poisson requests. */
export function lowerBoundBitsPerSecond(titles: readonly Title[], wait: number): number {
  return titles.reduce(
    (sum, { video, requestRate }) =>
      sum + video.bitsPerSecond * lowerBoundChannels(video.length, wait, requestRate),
    0,
  );
}

/** The ratio of the peak to the lower bound that is assumed until a peak has been measured. */
const FIRST_RATIO = 1.2;

/**
 * The index of a wait at which `peakAt` is within `room` while at the one before it is not, or `bounds.length` if
 * even the last does not fit. `bounds` has the lower bound at each wait. Each `peakAt` is a whole simulation, so
 * the next guess comes from the bound and the peaks seen so far.
 */
export function firstThatFits(
  bounds: readonly number[],
  room: number,
  peakAt: (index: number) => number,
): number {
  let [fails, fits] = [-1, bounds.length];
  let ratio = FIRST_RATIO;
  for (let tries = 0; fits - fails > 1; tries++) {
    const guess = firstIndex(bounds.length, (index) => ratio * bounds[index] <= room);
    // After four guesses from the bound it falls back to bisection, in case the bound is a poor guide.
    const guided = tries < 4 && Number.isFinite(ratio);
    const index = Math.max(fails + 1, Math.min(fits - 1, guided ? guess : (fails + fits) >> 1));
    const peak = peakAt(index);
    if (peak <= room) fits = index;
    else fails = index;
    ratio = peak / bounds[index];
  }
  return fits;
}
