import { type Demand, InputError, UnfitError } from '@rondocast/model';
import type { SimulationResult } from '@rondocast/simulator';

export interface RankedResult extends SimulationResult {
  /** Mean channels over the lower bound. Null when there were no requests to bound. */
  readonly boundRatio: number | null;
  /** The share saved against one stream a viewer: up to 1, and below 0 when it costs more. */
  readonly saving: number | null;
  readonly changesPlaySpeed: boolean;
}

/** Whether `error` rules out one protocol and leaves the others: one may need more segments than are allowed. */
export function isUnfit(error: unknown): error is Error {
  return error instanceof UnfitError || (error instanceof InputError && error.reason.includes('segments'));
}

/** The result with its standing. `length` is that of the video as it was played. */
export function ranked(
  result: SimulationResult,
  demand: Demand,
  length: number,
  changesPlaySpeed = false,
): RankedResult {
  const {
    meanChannels,
    lowerBoundChannels,
    measured: [start, end],
  } = result;
  let unicastSeconds = 0;
  for (const { time } of demand.arrivals) {
    unicastSeconds += Math.max(0, Math.min(end, time + length) - Math.max(start, time));
  }
  return {
    ...result,
    boundRatio: lowerBoundChannels > 0 ? meanChannels / lowerBoundChannels : null,
    saving: unicastSeconds > 0 ? 1 - (meanChannels * (end - start)) / unicastSeconds : null,
    changesPlaySpeed,
  };
}

export function byCost(a: RankedResult, b: RankedResult): number {
  for (const key of ['meanChannels', 'peakChannels', 'meanWait'] as const) {
    if (Math.abs(a[key] - b[key]) > 1e-9) return a[key] - b[key];
  }
  return 0;
}
