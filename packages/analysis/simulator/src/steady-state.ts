import { confidenceInterval } from '@rondocast/core';
import { type Demand, formatDuration } from '@rondocast/model';
import type { Reading } from './meter.js';
import type { Interval, SimulationResult } from './result.js';
import { Span, SpanSeries } from './span.js';
import { type Title, waitOf } from './titles.js';

const LEAST_BATCHES = 5;
const MOST_BATCHES = 30;

/** The part of a run after the warm-up and before the tail, cut into batches for its intervals. */
export class SteadyState {
  readonly total: Span;
  readonly batches: SpanSeries;

  private constructor(warmUp: number, duration: number, titles: number) {
    // A viewer affects the load for about one warm-up, so batches that last two warm-ups are nearly independent.
    const independent = Math.floor((duration - warmUp) / (2 * warmUp));
    const count = Math.max(LEAST_BATCHES, Math.min(MOST_BATCHES, independent));
    this.total = new Span(warmUp, titles);
    this.batches = new SpanSeries({ origin: warmUp, step: (duration - warmUp) / count, count }, titles);
  }

  /** Nothing when the demand has no steady state or the run is too short to reach it. */
  static of(
    titles: readonly Title[],
    demand: Demand,
    notify: (notice: string) => void,
  ): SteadyState | undefined {
    if (!demand.steady || titles.some(({ live }) => live)) return undefined;
    const warmUp = titles.reduce(
      (most, title) => Math.max(most, title.video.length + (waitOf(title) ?? 0)),
      0,
    );
    const advice = `Run for at least ${formatDuration(Math.ceil((6 * warmUp) / 60) * 60)}.`;
    if (demand.duration < 1.25 * warmUp) {
      notify(`The run is too short to reach a steady state, so means cover all of it. ${advice}`);
      return undefined;
    }
    if (demand.duration < 6 * warmUp)
      notify(`The run is short, so its intervals may be too narrow. ${advice}`);
    return new SteadyState(warmUp, demand.duration, titles.length);
  }

  add(reading: Reading): void {
    if (this.batches.add(reading)) this.total.add(reading);
  }

  addWait(arrival: number, wait: number): void {
    const batch = this.batches.at(arrival);
    batch?.addWait(wait);
    if (batch) this.total.addWait(wait);
  }

  intervals(): SimulationResult['intervals'] {
    const { spans } = this.batches;
    const around = (key: 'meanChannels' | 'meanBitsPerSecond' | 'meanWait', samples: number[]): Interval => {
      const { halfWidth } = confidenceInterval(samples);
      return [Math.max(0, this.total[key] - halfWidth), this.total[key] + halfWidth];
    };
    // The mean wait is a ratio of two totals, so its error comes from each batch's residual.
    const perBatch = Math.max(1, this.total.served) / spans.length;
    const residuals = spans.map(({ waited, served }) => (waited - served * this.total.meanWait) / perBatch);
    return {
      meanChannels: around(
        'meanChannels',
        spans.map((span) => span.meanChannels),
      ),
      meanBitsPerSecond: around(
        'meanBitsPerSecond',
        spans.map((span) => span.meanBitsPerSecond),
      ),
      meanWait: around('meanWait', residuals),
    };
  }
}
