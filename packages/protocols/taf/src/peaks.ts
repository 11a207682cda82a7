import type { Frames } from '@rondocast/model';
import { commonPeriod, type Cycle, peakOfCycles } from '@rondocast/multiplex';
import { type SeriesLayout, startsOf } from './layout.js';

/**
 * Before a peak is computed exactly, a quick check looks for a high load when the largest frames go out. It
 * tries this many frames, each in up to this many of its repeats.
 */
const SPIKES = 48;
const TURNS = 16;

export interface Rated {
  readonly layout: SeriesLayout;
  /** The most bits that its channels ever send in one frame time. */
  readonly peak: number;
}

/** Measures layouts of one video, over their true periods. */
export class PeakMeter {
  /** The frames, followed by empty ones for the idle end of the last channel. */
  #bits: Float64Array;
  readonly #frameCount: number;
  readonly #loaders: number;
  #spikes: number[] | undefined;
  /** The frames gone through for exact peaks so far: a measure of cost that is the same on every machine. */
  work = 0;

  /** With fewer `loaders` than channels, layouts are rated by the peak at a viewer who has that many. */
  constructor({ bits }: Frames, loaders = Infinity) {
    this.#loaders = loaders;
    this.#bits = bits;
    this.#frameCount = bits.length;
  }

  cycles(layout: SeriesLayout): Cycle[] {
    const { series, unit, phases } = layout;
    const starts = startsOf(layout);
    const end = starts[series.length - 1] + series[series.length - 1] * unit;
    if (end > this.#bits.length) {
      const longer = new Float64Array(Math.ceil(1.25 * end));
      longer.set(this.#bits);
      this.#bits = longer;
    }
    return starts.map((start, channel) => ({
      bits: this.#bits.subarray(start, start + series[channel] * unit),
      phase: phases[channel],
    }));
  }

  /** The rated peak. Infinity when it is known to reach `toBeat`, or when it cannot be worked out. */
  peak(layout: SeriesLayout, toBeat = Infinity): number {
    const cycles = this.cycles(layout);
    const firstGroup = { ...layout, series: layout.series.slice(0, this.#loaders) };
    if (toBeat < Infinity && this.#reaches(cycles.slice(0, this.#loaders), firstGroup, toBeat))
      return Infinity;
    this.work += this.#frameCount;
    if (this.#loaders < cycles.length) return this.viewerPeak(layout, this.#loaders);
    return peakOfCycles(cycles) ?? Infinity;
  }

  /** The peak of the channels that a viewer may hear together: the worst case of the thesis's Figure 3.6. */
  viewerPeak(layout: SeriesLayout, loaders: number): number {
    const cycles = this.cycles(layout);
    let peak = 0;
    for (let first = 0; first < cycles.length; first += loaders) {
      const group = cycles.slice(first, first + loaders);
      peak = Math.max(peak, peakOfCycles(group) ?? Infinity);
      // With phases, the last channel of the group before can still be running when the others are joined.
      const early = group.filter(({ phase }) => first > 0 && phase < cycles[first - 1].phase);
      if (early.length > 0) peak = Math.max(peak, peakOfCycles([cycles[first - 1], ...early]) ?? Infinity);
    }
    return peak;
  }

  /** The `count` layouts of least peak, best first. Of equals, the earlier wins. */
  best(layouts: Iterable<SeriesLayout>, count: number): Rated[] {
    const best: Rated[] = [];
    for (const layout of layouts) {
      const toBeat = best.length < count ? Infinity : best[count - 1].peak;
      const peak = this.peak(layout, toBeat);
      if (peak >= toBeat) continue;
      best.push({ layout, peak });
      best.sort((a, b) => a.peak - b.peak).splice(count);
    }
    return best;
  }

  /** Looks for a load of `level` at the times when the largest frames go out. Most layouts fail at once. */
  #reaches(cycles: readonly Cycle[], layout: SeriesLayout, level: number): boolean {
    const starts = startsOf(layout);
    const period = commonPeriod(layout.series);
    for (const spike of (this.#spikes ??= largest(this.#bits.subarray(0, this.#frameCount)))) {
      const channel = starts.findLastIndex((start) => start <= spike);
      const { bits: own, phase } = cycles[channel];
      const turns = Math.min(TURNS, period / layout.series[channel]);
      for (let turn = 1; turn <= turns; turn++) {
        const time = phase + spike - starts[channel] + turn * own.length;
        let load = 0;
        for (const other of cycles) load += other.bits[(time - other.phase) % other.bits.length];
        if (load >= level) return true;
      }
    }
    return false;
  }
}

function largest(bits: Float64Array): number[] {
  const floor = bits.toSorted()[Math.max(0, bits.length - SPIKES)];
  const frames: number[] = [];
  bits.forEach((size, frame) => size >= floor && frames.push(frame));
  return frames.sort((a, b) => bits[b] - bits[a]).slice(0, SPIKES);
}
