import { type MediaRange, TIME_TOLERANCE } from '@rondocast/model';

// Every list of media ranges here is in order and has no overlaps, unless it says otherwise.

/** A viewer's own stream. It sends media second x, if at all, at `start` + x. */
export interface TapStream {
  readonly channel: number;
  readonly start: number;
  readonly end: number;
  readonly ranges: readonly MediaRange[];
}

export function secondsIn(ranges: readonly MediaRange[]): number {
  return ranges.reduce((sum, [from, to]) => sum + to - from, 0);
}

/** What is left of `ranges` without `taken`, which is in order but may overlap. */
function without(ranges: readonly MediaRange[], taken: readonly MediaRange[]): MediaRange[] {
  const left: MediaRange[] = [];
  const keep = (from: number, to: number): void => {
    if (to - from > TIME_TOLERANCE / 10) left.push([from, to]);
  };
  let next = 0;
  let covered = 0;
  for (const [from, to] of ranges) {
    for (; next < taken.length && taken[next][0] < to; next++) {
      keep(Math.max(from, covered), taken[next][0]);
      covered = Math.max(covered, taken[next][1]);
    }
    keep(Math.max(from, covered), to);
  }
  return left;
}

function stillToCome({ start, ranges }: TapStream, time: number): MediaRange[] {
  return ranges.filter(([, to]) => to > time - start).map(([from, to]) => [Math.max(from, time - start), to]);
}

/** Picks up to `most` of the `running` streams for a viewer at `time`, the most useful first. */
export function extraTaps(
  needed: readonly MediaRange[],
  running: readonly TapStream[],
  time: number,
  most: number,
): { tapped: readonly TapStream[]; missing: readonly MediaRange[] } {
  if (running.length <= most) {
    const taken = running.flatMap((stream) => stillToCome(stream, time)).sort((a, b) => a[0] - b[0]);
    return { tapped: running, missing: without(needed, taken) };
  }
  const tapped: TapStream[] = [];
  let missing = needed;
  const offers = running.map((stream) => ({ stream, ranges: stillToCome(stream, time) }));
  while (tapped.length < most) {
    const left = offers.map(({ ranges }) => secondsIn(without(missing, ranges)));
    const best = left.reduce((least, seconds, index) => (seconds < left[least] ? index : least), 0);
    if (left[best] >= secondsIn(missing)) break;
    tapped.push(offers[best].stream);
    missing = without(missing, offers[best].ranges);
  }
  return { tapped, missing };
}
