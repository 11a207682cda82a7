import { type Frames, InputError, type Video } from '@rondocast/model';
import { type Envelope, requireWhole } from './envelope.js';
import { exactCuts } from './exact-cuts.js';
import { greedyCuts } from './greedy-cuts.js';
import { widenEnvelope } from './widen.js';

/** How {@link fitEnvelope} covers a video. */
export interface EnvelopeOptions {
  /** From 1. With more steps than frames, each frame gets a step of its own. */
  readonly steps: number;
  /** Default `exact`. `greedy` is the thesis's merge, whose time does not grow with the number of steps. */
  readonly method?: 'exact' | 'greedy';
  /** Frames by which the network may be early or late in changing a reservation. Default 0. */
  readonly delayFrames?: number;
}

/** An envelope that covers a video, and what it wastes. */
export interface FittedEnvelope {
  /** The reservation, from frame 0 on. */
  readonly steps: Envelope;
  /** The frames a second that the steps are counted in. */
  readonly fps: number;
  /** Reserved and not used. */
  readonly wasteBits: number;
  /** The waste as a share of the video's own size: b_e / b_m − 1 in the thesis. */
  readonly overhead: number;
}

/** Steps times frames. This much takes the exact method some minutes. */
const MOST_EXACT_WORK = 2e9;

/** Covers every frame of a video with a few steps of constant bandwidth. */
export function fitEnvelope(video: Video, options: EnvelopeOptions): FittedEnvelope {
  const { method = 'exact', delayFrames = 0 } = options;
  requireWhole('the number of steps', options.steps, 1);
  const { bits } = framesOf(video);
  const count = Math.min(options.steps, bits.length);
  if (method === 'exact' && count * (bits.length - count) > MOST_EXACT_WORK) {
    throw new InputError(
      `${count} steps on ${bits.length} frames are past the exact method's limit of 2 billion steps × frames; use the greedy one`,
    );
  }
  const ends = method === 'exact' ? exactCuts(bits, count) : greedyCuts(bits, count);
  let frame = 0;
  const tight = ends.map((end) => {
    const frames = end - frame;
    let peak = 0;
    for (; frame < end; frame++) peak = Math.max(peak, bits[frame]);
    return { frames, bits: peak };
  });
  return measureEnvelope(widenEnvelope(tight, delayFrames), framesOf(video));
}

export function framesOf({ frames }: Video): Frames {
  if (!frames) throw new InputError('an envelope needs frame sizes, and a constant-rate video has none');
  return frames;
}

/** Adds to `steps`, which cover the frames, what they waste. */
export function measureEnvelope(steps: Envelope, { bits, fps, cumulativeBits }: Frames): FittedEnvelope {
  const wasteBits = wasteOf(steps, bits);
  return { steps, fps, wasteBits, overhead: wasteBits > 0 ? wasteBits / cumulativeBits[bits.length] : 0 };
}

/** Summed frame by frame, so that a perfect fit gives exactly 0 for fractional sizes too. */
function wasteOf(envelope: Envelope, bits: Float64Array): number {
  let waste = 0;
  let frame = 0;
  for (const step of envelope) {
    for (const end = frame + step.frames; frame < end; frame++) waste += step.bits - bits[frame];
  }
  return waste;
}
