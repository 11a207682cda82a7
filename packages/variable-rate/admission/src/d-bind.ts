import type { Video } from '@rondocast/model';
import { requireWhole } from './envelope.js';
import { type FittedEnvelope, framesOf } from './fit-envelope.js';

/** No span of `frames` frames, wherever it starts, has a mean frame of more than `bits`. */
export interface RateInterval {
  /** Need not be whole. */
  readonly frames: number;
  /** The highest mean size of a frame over any such span. */
  readonly bits: number;
}

/** How {@link fitDBind} describes a video. */
export interface DBindOptions {
  /** The most rate-interval pairs, from 1. No more than 100 are used. */
  readonly pairs: number;
  /** Frame times for which the network may hold a bit back. Default 0, which reserves the peak. */
  readonly queueFrames?: number;
}

/** An envelope of one step, at the least constant rate for which the pairs guarantee the allowed delay. */
export interface DBindEnvelope extends FittedEnvelope {
  /** Shortest interval first. Between two of them, the bound on the bits in a span is a straight line. */
  readonly pairs: readonly RateInterval[];
}

/** Each pair takes a pass over the frames, and by this many the bound is as good as exact. */
const MOST_PAIRS = 100;

/** The longest queue, in bits, at a link that drains `rate` bits in each frame time. */
function burstAt(bits: Float64Array, rate: number): number {
  let [queue, longest] = [0, 0];
  for (const size of bits) {
    queue = Math.max(0, queue + size - rate);
    longest = Math.max(longest, queue);
  }
  return longest;
}

/**
 * No span of t frames holds more than burst + rate × t bits. That gives a line for each of some rates from the peak
 * down to the mean, and the pairs are the corners at which one line takes over from the one before.
 */
function pairsOf(bits: Float64Array, totalBits: number, count: number): RateInterval[] {
  const peak = bits.reduce((most, size) => Math.max(most, size), 0);
  const mean = totalBits / bits.length;
  const pairs: RateInterval[] = [];
  let line = { rate: peak, burst: 0 };
  for (let index = 1; index < count && peak > mean * (1 + 1e-9); index++) {
    const rate = peak * (mean / peak) ** (index / (count - 1));
    const burst = burstAt(bits, rate);
    const frames = (burst - line.burst) / (line.rate - rate);
    const isNewCorner = frames > (pairs.at(-1)?.frames ?? 0) + 1e-6 && frames < bits.length - 1e-6;
    if (isNewCorner) pairs.push({ frames, bits: rate + burst / frames });
    line = { rate, burst };
  }
  return [...pairs, { frames: bits.length, bits: line.rate + line.burst / bits.length }];
}

/**
 * Knightly and Zhang's D-BIND: the worst rates over intervals of several lengths. It does not say when they occur,
 * so a stream reserves one rate from start to end.
 */
export function fitDBind(video: Video, { pairs: count, queueFrames = 0 }: DBindOptions): DBindEnvelope {
  requireWhole('the number of pairs', count, 1);
  requireWhole('the delay in frames', queueFrames, 0);
  const { bits, fps, cumulativeBits } = framesOf(video);
  const totalBits = cumulativeBits[bits.length];
  const pairs = pairsOf(bits, totalBits, Math.min(count, MOST_PAIRS));
  const rate = Math.max(...pairs.map((pair) => pair.bits * (pair.frames / (pair.frames + queueFrames))));
  const frames = bits.length + queueFrames;
  const wasteBits = Math.max(0, rate * frames - totalBits);
  return {
    steps: [{ frames, bits: rate }],
    fps,
    wasteBits,
    overhead: wasteBits > 0 ? wasteBits / totalBits : 0,
    pairs,
  };
}
