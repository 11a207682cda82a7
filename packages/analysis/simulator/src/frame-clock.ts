import { speedOf, type Video } from '@rondocast/model';
import type { Hearing } from '@rondocast/verifier';
import { SlidingMean } from './sliding-mean.js';

/** The part of a transmission that falls between two stops of the clock. */
export interface OnAir extends Hearing {
  readonly video: Video;
  readonly bits: number;
}

/** Bits a second. */
export interface BitRatePeak {
  readonly peak: number;
  /** When `peak` was first reached. */
  readonly at: number;
  /** The highest mean over `SMOOTHING` seconds. */
  readonly smoothed: number;
}

/** Seconds. A sender can spread a large frame over about this long, at the cost of as much delay. */
const SMOOTHING = 1;

/**
 * Where in each frame time the rate is read. It is near the middle, but avoids round fractions, on which a segment
 * might start or end.
 */
const PHASE = 0.4937;

/**
 * Reads the total bit rate of variable-rate streams once every frame time. A stream at normal speed shows each
 * of its frames exactly once, so no large frame is missed or averaged away.
 */
export class FrameClock {
  readonly #fps: number;
  readonly #recent: SlidingMean;
  /** The rate on each tick is its entry in `#load` plus the sum of `#changes` up to it. Both are left zeroed. */
  #load = new Float64Array(0);
  #changes = new Float64Array(0);

  constructor(videos: readonly Video[]) {
    this.#fps = videos.reduce((most, { frames }) => Math.max(most, frames?.fps ?? 0), 0);
    this.#recent = new SlidingMean(Math.max(1, Math.round(this.#fps * SMOOTHING)));
  }

  /** Each call must be for a later stretch of the clock than the one before. */
  peakBitRate(onAir: readonly OnAir[]): BitRatePeak {
    const origin = this.#tickAt(onAir.reduce((least, { start }) => Math.min(least, start), Infinity));
    const ticks = this.#tickAt(onAir.reduce((most, { end }) => Math.max(most, end), 0)) - origin;
    if (this.#load.length <= ticks) {
      this.#load = new Float64Array(2 * ticks + 1);
      this.#changes = new Float64Array(2 * ticks + 1);
    }
    for (const stream of onAir) this.#add(stream, origin);
    this.#recent.skipTo(origin);
    const { peak, tick, smoothed } = highest(this.#load, this.#changes, ticks, this.#recent);
    this.#load.fill(0, 0, ticks + 1);
    this.#changes.fill(0, 0, ticks + 1);
    return { peak, smoothed, at: (origin + tick + PHASE) / this.#fps };
  }

  #tickAt(time: number): number {
    return Math.ceil(time * this.#fps - PHASE);
  }

  #add({ transmission, start, end, video: { frames }, bits }: OnAir, origin: number): void {
    const first = (this.#tickAt(start) - origin) | 0;
    const last = (this.#tickAt(end) - origin) | 0;
    if (!frames || transmission.constantBitRate) {
      this.#changes[first] += bits / (end - start);
      this.#changes[last] -= bits / (end - start);
      return;
    }
    const speed = speedOf(transmission);
    const position = transmission.from + ((origin + first + PHASE) / this.#fps - transmission.start) * speed;
    const stream = {
      sizes: frames.bits,
      frame: Math.max(0, position * frames.fps),
      stride: (speed * frames.fps) / this.#fps,
      framesPerSecond: speed * frames.fps,
    };
    if (stream.stride < 0.5) addByFrame(this.#changes, first, last, stream);
    else addByTick(this.#load, first, last, stream);
  }
}

/** A stream that is at `frame` on its first tick, and moves on `stride` frames each tick. */
interface Stream {
  readonly sizes: Float64Array;
  readonly frame: number;
  readonly stride: number;
  readonly framesPerSecond: number;
}

function addByTick(load: Float64Array, first: number, last: number, stream: Stream): void {
  const { sizes, frame, stride, framesPerSecond } = stream;
  if (stride === 1) {
    const shift = (frame | 0) - first;
    const stop = Math.min(last, sizes.length - shift);
    for (let tick = first; tick < stop; tick++) load[tick] += sizes[tick + shift] * framesPerSecond;
    return;
  }
  for (let tick = first; tick < last; tick++) {
    load[tick] += sizes[Math.min(sizes.length - 1, (frame + (tick - first) * stride) | 0)] * framesPerSecond;
  }
}

/** For slow streams, of which there may be thousands: the cost follows the frames sent, not the ticks. */
function addByFrame(changes: Float64Array, first: number, last: number, stream: Stream): void {
  const { sizes, frame, stride, framesPerSecond } = stream;
  let rate = 0;
  for (let index = frame | 0, tick = first; tick < last && index < sizes.length; index++) {
    changes[tick] += sizes[index] * framesPerSecond - rate;
    rate = sizes[index] * framesPerSecond;
    tick = first + (Math.min(last, Math.ceil((index + 1 - frame) / stride)) | 0);
  }
  changes[last] -= rate;
}

function highest(
  load: Float64Array,
  changes: Float64Array,
  ticks: number,
  recent: SlidingMean,
): { peak: number; tick: number; smoothed: number } {
  let peak = 0;
  let smoothed = 0;
  let busiest = 0;
  let steady = 0;
  for (let tick = 0; tick < ticks; tick++) {
    steady += changes[tick];
    smoothed = Math.max(smoothed, recent.add(load[tick] + steady));
    if (load[tick] + steady <= peak) continue;
    peak = load[tick] + steady;
    busiest = tick;
  }
  return { peak, tick: busiest, smoothed };
}
