import { firstIndex } from '@rondocast/core';
import { type Corner, slope } from './corridor.js';

/**
 * The spare buffer is shared between letting the chords run ahead of the player and raising them all at the
 * end. This many steps of that share are tried.
 */
const SPLITS = 8;

/** The frames at which chords of the playing curve meet, when each is as long as `behind` and `room` allow. */
function longestChords(
  played: Float64Array,
  behind: number,
  room: number,
  mostSteps: number,
): number[] | undefined {
  const count = played.length - 1;
  const breaks = [0];
  for (let start = 0; start < count; start = breaks[breaks.length - 1]) {
    if (breaks.length > mostSteps) return undefined;
    let end = start + 1;
    let leastRate = -Infinity;
    let mostRate = Infinity;
    for (let frame = start + 1; frame <= count && leastRate <= mostRate; frame++) {
      const span = frame - start;
      const rate = (played[frame] - played[start]) / span;
      leastRate = Math.max(leastRate, rate - behind / span);
      mostRate = Math.min(mostRate, (played[frame - 1] + room - played[start]) / span);
      if (rate >= leastRate && rate <= mostRate) end = frame;
    }
    breaks.push(end);
  }
  return breaks;
}

function fewestChords(
  played: Float64Array,
  bufferBits: number,
  largestFrame: number,
  mostSteps: number,
): number[] | undefined {
  let fewest: number[] | undefined;
  for (let split = 0; split <= SPLITS; split++) {
    const behind = (Math.max(0, bufferBits - largestFrame) * split) / SPLITS;
    fewest =
      longestChords(played, behind, bufferBits - behind, fewest ? fewest.length - 2 : mostSteps) ?? fewest;
  }
  return fewest;
}

/** Raises the chords by the most that the player is ever ahead of them, and stops once all has been sent. */
function raised(played: Float64Array, breaks: readonly number[]): Corner[] {
  const total = played[played.length - 1];
  const corners = breaks.map((frame) => ({ frame, bits: played[frame] }));
  let shift = 0;
  for (let step = 1; step < corners.length; step++) {
    const from = corners[step - 1];
    const rate = slope(from, corners[step]);
    for (let frame = from.frame + 1; frame < corners[step].frame; frame++) {
      shift = Math.max(shift, played[frame] - from.bits - rate * (frame - from.frame));
    }
  }
  const kept = corners
    .filter(({ bits }) => bits + shift < total)
    .map(({ frame, bits }) => ({ frame, bits: bits + shift }));
  const last = kept.at(-1);
  if (!last) return [{ frame: 0, bits: total }];
  const rate = slope(corners[kept.length - 1], corners[kept.length]);
  // The last frame time may be a partial one. Its bits are sent in a step of their own.
  const whole = Math.min(
    corners[kept.length].frame - last.frame,
    Math.floor((total - last.bits) / rate + 1e-9),
  );
  const stop = { frame: last.frame + whole, bits: Math.min(total, last.bits + whole * rate) };
  if (whole > 0) kept.push(stop);
  if (stop.bits < total && stop.frame < played.length - 1) kept.push({ frame: stop.frame + 1, bits: total });
  return kept;
}

/**
 * Piecewise constant-rate transmission and transport, after McManus and Ross as section 2.3.2 of the thesis
 * describes it: breakpoints on the playing curve, with the whole raised until it never starves. With `steps` it
 * seeks the least buffer, and without, the fewest steps for `bufferBits`.
 *
 * Their O(kN³) choice of breakpoints is a heuristic that the thesis does not spell out. This one is greedy.
 */
export function pcrttCorners(
  played: Float64Array,
  largestFrame: number,
  bufferBits: number,
  steps?: number,
): Corner[] {
  const chords = (buffer: number): number[] | undefined =>
    fewestChords(played, buffer, largestFrame, steps ?? Infinity);
  const total = played[played.length - 1];
  // With room for the video twice over, one chord always fits.
  const sizeAt = (index: number): number => largestFrame + index;
  const buffer =
    steps === undefined
      ? bufferBits
      : sizeAt(firstIndex(Math.ceil(2 * total), (index) => !!chords(sizeAt(index))));
  return raised(played, chords(buffer) ?? [0, played.length - 1]);
}
