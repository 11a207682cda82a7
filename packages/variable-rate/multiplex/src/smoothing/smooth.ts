import { firstIndex } from '@rondocast/core';
import {
  formatBits,
  formatDuration,
  type Frames,
  INPUT_LIMITS,
  InputError,
  slotOf,
  UnfitError,
  type Video,
} from '@rondocast/model';
import { type Corner, corridorOf, slope } from './corridor.js';
import { groupCorners } from './groups.js';
import { optimalCorners } from './optimal.js';
import { pcbrCorners } from './pcbr.js';
import { pcrttCorners } from './pcrtt.js';

/** The method and the viewer's limits for {@link smooth}. */
export interface SmoothingOptions {
  /** Default `optimal`. */
  readonly method?: 'optimal' | 'pcbr' | 'pcrtt' | 'gop';
  /** The viewer's buffer. It may be left out for `gop`, and for `pcrtt` with `steps`. */
  readonly bufferBits?: number;
  /** Seconds before play. `optimal` uses all of it, by default none. The others must not need more. */
  readonly wait?: number;
  /** For `pcrtt`: seek the least buffer with this many rates, not the fewest rates for the buffer. */
  readonly steps?: number;
  /** For `gop`: see `smoothVideo`. */
  readonly groupFrames?: number;
  /** Lets a frame that is larger than the buffer arrive just in time, where it would otherwise be refused. */
  readonly allowLargerFrames?: boolean;
}

/** The rates at which one viewer is sent a video. */
export interface SmoothSchedule {
  /** Bits for each frame time, from the request until all is sent. A preload is the first step. */
  readonly steps: readonly { readonly frames: number; readonly bits: number }[];
  /** Frame n, from 1, is played at the end of frame time `delayFrames + n`. */
  readonly delayFrames: number;
  /** What `pcbr` and `pcrtt` load before play. It goes out no faster than the rest. */
  readonly preloadBits: number;
  /** The rate of the highest step. */
  readonly peakBitsPerSecond: number;
  /** The most that the viewer holds. */
  readonly bufferBits: number;
}

/** Sizes this close, in bits, count as equal. */
const BIT_TOLERANCE = 1e-3;

/** The bits sent by the end of each frame time. */
function sentBy(corners: readonly Corner[]): Float64Array {
  const sent = new Float64Array(corners[corners.length - 1].frame + 1);
  corners.slice(1).forEach((to, step) => {
    const from = corners[step];
    const rate = slope(from, to);
    for (let frame = from.frame + 1; frame <= to.frame; frame++)
      sent[frame] = to.bits - rate * (to.frame - frame);
  });
  return sent;
}

const stepsOf = (corners: readonly Corner[]): SmoothSchedule['steps'] =>
  corners
    .slice(1)
    .map((to, step) => ({ frames: to.frame - corners[step].frame, bits: slope(corners[step], to) }));

const peakOf = (corners: readonly Corner[]): number =>
  stepsOf(corners).reduce((peak, { bits }) => Math.max(peak, bits), 0);

/** The corners from the request on, with the delay and the preload. */
function cornersFor(
  frames: Frames,
  largestFrame: number,
  options: SmoothingOptions,
): [Corner[], number, number] {
  const { method = 'optimal', bufferBits = Infinity, wait = 0 } = options;
  const played = frames.cumulativeBits;
  if (method === 'optimal') {
    const delay = slotOf(wait, 1 / frames.fps);
    if (delay > INPUT_LIMITS.frames) throw new InputError('the wait is past the limit of 5 million frames');
    return [optimalCorners(corridorOf(played, bufferBits, delay)), delay, 0];
  }
  if (method === 'gop') {
    const corners = groupCorners(frames, options.groupFrames);
    const sent = sentBy(corners);
    const suffices = (delay: number): boolean =>
      played.every((bits, frame) => !(sent[frame + delay] < bits - BIT_TOLERANCE));
    return [corners, firstIndex(frames.bits.length, suffices), 0];
  }
  const corners =
    method === 'pcbr'
      ? pcbrCorners(corridorOf(played, bufferBits), bufferBits)
      : pcrttCorners(played, largestFrame, bufferBits, options.steps);
  const preload = corners[0].bits;
  if (preload <= BIT_TOLERANCE) return [[{ frame: 0, bits: 0 }, ...corners.slice(1)], 0, 0];
  // Both schemes leave the preload out of their schedule, which the thesis criticises. Here it is sent as a
  // first step, and so delays the start of play.
  const delay = Math.ceil(
    preload / Math.max(peakOf(corners), played[frames.bits.length] / frames.bits.length),
  );
  return [
    [{ frame: 0, bits: 0 }, ...corners.map(({ frame, bits }) => ({ frame: frame + delay, bits }))],
    delay,
    preload,
  ];
}

function check({ method = 'optimal', bufferBits, wait = 0, steps, groupFrames }: SmoothingOptions): void {
  if (steps !== undefined && method !== 'pcrtt') throw new InputError('only pcrtt takes a number of steps');
  if (groupFrames !== undefined && method !== 'gop')
    throw new InputError('only gop takes the length of a group');
  if (steps !== undefined && !(Number.isInteger(steps) && steps >= 1)) {
    throw new InputError(`the number of steps must be a whole number from 1, not ${steps}`);
  }
  if (bufferBits === undefined && method !== 'gop' && steps === undefined) {
    throw new InputError(`${method} smoothing needs the size of the buffer`);
  }
  if (!((bufferBits ?? 0) >= 0)) throw new InputError(`the buffer must be 0 bits or more, not ${bufferBits}`);
  if (!(wait >= 0)) throw new InputError(`the wait must be 0 or more, not ${wait}`);
}

/** A work-ahead schedule for one viewer. Throws `UnfitError` when the buffer or the wait is too small for it. */
export function smooth(video: Video, options: SmoothingOptions): SmoothSchedule {
  const { frames } = video;
  if (!frames) throw new InputError('smoothing needs frame sizes, and a constant-rate video has none');
  check(options);
  const { bufferBits: limit = Infinity, wait = Infinity, allowLargerFrames = false } = options;
  const largestFrame = frames.bits.reduce((most, bits) => Math.max(most, bits));
  if (largestFrame > limit && !allowLargerFrames) {
    throw new UnfitError(
      `a buffer of ${formatBits(limit)} cannot hold the largest frame, of ${formatBits(largestFrame)}`,
    );
  }
  const [corners, delayFrames, preloadBits] = cornersFor(frames, largestFrame, options);
  const bufferBits = sentBy(corners).reduce((most, sent, frame) =>
    Math.max(most, sent - frames.cumulativeBits[Math.max(0, frame - delayFrames - 1)]),
  );
  if (bufferBits > Math.max(limit, largestFrame) + BIT_TOLERANCE) {
    throw new UnfitError(
      `the schedule needs a buffer of ${formatBits(bufferBits)}, over the limit of ${formatBits(limit)}`,
    );
  }
  if (delayFrames > slotOf(wait, 1 / frames.fps)) {
    const needed = formatDuration(delayFrames / frames.fps);
    throw new UnfitError(`the schedule needs a wait of ${needed}, over the limit of ${formatDuration(wait)}`);
  }
  return {
    steps: stepsOf(corners),
    delayFrames,
    preloadBits,
    peakBitsPerSecond: peakOf(corners) * frames.fps,
    bufferBits,
  };
}
