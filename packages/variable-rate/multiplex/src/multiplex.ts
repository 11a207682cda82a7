import { InputError, type Plan } from '@rondocast/model';
import { commonPeriod } from './cycle.js';
import { peakOfCycles } from './peak-of-cycles.js';
import { lostWithPrefetching } from './prefetch.js';
import { lostBits, ROUNDING } from './shared-buffer.js';
import { streamsOf } from './streams.js';

/** A link that broadcasts share. It may have a shared buffer or prefetching, but not both. */
export interface SharedLink {
  /** The link's capacity, above 0. */
  readonly bitsPerSecond: number;
  /** One buffer at the server for all channels. Default none. */
  readonly bufferBits?: number;
  /** A buffer for each channel at the viewers, filled ahead by join-the-shortest-queue. Default none. */
  readonly prefetchBits?: number;
}

/** What a link drops of the traffic. */
export interface Loss {
  /** The share of the bits that the link drops. */
  readonly loss: number;
  /** The loss is that of the stretch that was walked, and may not be that of the long run. */
  readonly estimate: boolean;
}

/** What several periodic broadcasts send together. */
export interface Traffic {
  /** The number of channels of all the broadcasts together. */
  readonly channels: number;
  /** Seconds. Absent when it is unknown, or too long to count. */
  readonly period?: number;
  /** Seconds: the period, or as much of it as was allowed. */
  readonly walked: number;
  /** The mean over the stretch that was walked. */
  readonly meanBitsPerSecond: number;
  /** The least link that loses nothing with no buffer. Over the whole period, unless `peakEstimate` is set. */
  readonly peakBitsPerSecond: number;
  /**
   * The exact peak could not be found, so `peakBitsPerSecond` is that of the walked stretch and may be low.
   */
  readonly peakEstimate: boolean;
  /** The peak within the stretch that was walked. */
  readonly walkedPeakBitsPerSecond: number;
  /**
   * The share of this traffic that `link` drops. Throws `InputError` for a rate or a buffer that is out of
   * range.
   */
  lossOn(link: SharedLink): Loss;
}

const WALK_FRAMES = 1_000_000;
const MOST_WALK_FRAMES = 100_000_000;

/** Prefetching takes a decision for each frame of each channel, so by default it walks less far. */
const PREFETCH_FRAMES = 100_000;

/** The clock when no title has frames of its own. */
const DEFAULT_FPS = 25;

/**
 * Adds up periodic broadcasts of any protocols, frame time by frame time, on the clock of the highest frame
 * rate. `walk` is the most seconds to look at: by default a million frames.
 */
export function multiplex(plans: readonly Plan[], { walk }: { walk?: number } = {}): Traffic {
  if (plans.length === 0) throw new InputError('a link needs at least one title');
  const fps =
    plans.reduce((most, plan) => Math.max(most, plan.setting.video.frames?.fps ?? 0), 0) || DEFAULT_FPS;
  const allowed = walk === undefined ? WALK_FRAMES : Math.ceil(walk * fps);
  if (!(allowed >= 1 && allowed <= MOST_WALK_FRAMES)) {
    throw new InputError(
      `the walk must be above 0 and within the limit of 100 million frames, not ${walk} s`,
    );
  }
  const streams = plans.flatMap((plan) => streamsOf(plan, fps));
  const cycles = streams.flatMap(({ cycle }) => cycle ?? []);
  const cyclic = cycles.length === streams.length;
  const period = cyclic ? commonPeriod(cycles.map(({ bits }) => bits.length)) : Infinity;
  const load = new Float64Array(Math.min(period, allowed));
  for (const stream of streams) stream.addTo(load, 0);
  const whole = load.length === period;
  const total = load.reduce((sum, bits) => sum + bits, 0);
  const walkedPeak = load.reduce((peak, bits) => Math.max(peak, bits), 0);
  const peak = whole ? walkedPeak : cyclic ? peakOfCycles(cycles) : undefined;

  const lossOn = (link: SharedLink): Loss => {
    const { bufferBits, prefetchBits } = checked(link);
    const capacity = link.bitsPerSecond / fps;
    if (total === 0 || (peak !== undefined && peak <= capacity * (1 + ROUNDING)))
      return { loss: 0, estimate: false };
    if (prefetchBits === 0) return { loss: lostBits(load, capacity, bufferBits) / total, estimate: !whole };
    const frames = walk === undefined ? PREFETCH_FRAMES : allowed;
    let offered = 0;
    for (let frame = 0; frame < frames; frame++) offered += load[frame % load.length];
    const lost = lostWithPrefetching(streams, capacity, prefetchBits, frames);
    return { loss: lost > 0 ? lost / offered : 0, estimate: true };
  };
  return {
    channels: streams.length,
    period: period < Infinity ? period / fps : undefined,
    walked: load.length / fps,
    meanBitsPerSecond: (total / load.length) * fps,
    peakBitsPerSecond: (peak ?? walkedPeak) * fps,
    peakEstimate: peak === undefined,
    walkedPeakBitsPerSecond: walkedPeak * fps,
    lossOn,
  };
}

function checked({ bitsPerSecond, bufferBits = 0, prefetchBits = 0 }: SharedLink): Required<SharedLink> {
  if (!(bitsPerSecond > 0)) throw new InputError(`the link's rate must be above 0, not ${bitsPerSecond}`);
  for (const size of [bufferBits, prefetchBits]) {
    if (!(size >= 0 && size < Infinity)) throw new InputError(`a buffer must be 0 bits or more, not ${size}`);
  }
  if (bufferBits > 0 && prefetchBits > 0)
    throw new InputError('choose a shared buffer or prefetching, not both');
  return { bitsPerSecond, bufferBits, prefetchBits };
}
