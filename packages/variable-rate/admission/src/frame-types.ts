import { type Frames, InputError, type Video } from '@rondocast/model';
import { append, requireWhole, type Step } from './envelope.js';
import { type FittedEnvelope, framesOf, measureEnvelope } from './fit-envelope.js';
import { widenEnvelope } from './widen.js';

/** How {@link fitFrameTypes} covers a video. */
export interface FrameTypeOptions {
  /** Equal parts of the video, each with maxima of its own. Default 1. */
  readonly windows?: number;
  /** Frames by which the network may be early or late in changing a reservation. Default 0. */
  readonly delayFrames?: number;
}

const [I_FRAME, P_FRAME, B_FRAME] = [0, 1, 2];

/** Encoders seldom put more B frames than this between two others. */
const MOST_B_FRAMES = 7;

/** P frames must be this many times the rest on average, or the video is taken to have no B frames. */
const LEAST_CONTRAST = 1.15;

/** How many frames each one comes after the last key frame. */
function positionsOf(keys: Uint8Array): Int32Array {
  let position = 0;
  return Int32Array.from(keys, (key) => (position = key ? 0 : position + 1));
}

/**
 * Guesses the type of each frame. A video marks only its key frames, so P frames are told from B frames by
 * size. Every regular spacing and offset after a key frame is tried, and the frames that stand out most from
 * the rest are taken as P frames. The offset is 0 in display order, and varies in coding order.
 */
function typesOf({ bits, keys }: Frames): Uint8Array {
  if (!keys?.includes(1))
    throw new InputError('a frame-type envelope needs a video that marks its key frames');
  const positions = positionsOf(keys);
  let best = { spacing: 1, offset: 0, score: 0 };
  for (let spacing = 2; spacing <= MOST_B_FRAMES + 1; spacing++) {
    const [sums, counts] = [new Float64Array(spacing), new Float64Array(spacing)];
    positions.forEach((position, frame) => {
      if (position === 0) return;
      sums[position % spacing] += bits[frame];
      counts[position % spacing]++;
    });
    const [allBits, all] = [sums, counts].map((values) => values.reduce((sum, value) => sum + value));
    counts.forEach((count, offset) => {
      const [mean, restMean] = [sums[offset] / count, (allBits - sums[offset]) / (all - count)];
      // The share of the variance in size that this split explains, up to a constant.
      const score = count * (all - count) * (mean - restMean) ** 2;
      if (mean > LEAST_CONTRAST * restMean && score > best.score) best = { spacing, offset, score };
    });
  }
  return Uint8Array.from(positions, (position) => {
    if (position === 0) return I_FRAME;
    return position % best.spacing === best.offset ? P_FRAME : B_FRAME;
  });
}

/** The envelope of Zhao, Krunz and Tripathi: each frame reserves the size of the largest I, P or B frame in its window. */
export function fitFrameTypes(
  video: Video,
  { windows = 1, delayFrames = 0 }: FrameTypeOptions = {},
): FittedEnvelope {
  requireWhole('the number of windows', windows, 1);
  const frames = framesOf(video);
  const { bits } = frames;
  const types = typesOf(frames);
  const count = Math.min(windows, bits.length);
  const steps: Step[] = [];
  for (let window = 0; window < count; window++) {
    const [first, end] = [window, window + 1].map((edge) => Math.floor((edge * bits.length) / count));
    const largest = [0, 0, 0];
    for (let frame = first; frame < end; frame++)
      largest[types[frame]] = Math.max(largest[types[frame]], bits[frame]);
    for (let frame = first; frame < end; frame++) append(steps, 1, largest[types[frame]]);
  }
  return measureEnvelope(widenEnvelope(steps, delayFrames), frames);
}
