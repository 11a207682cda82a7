import { InputError, UnfitError } from '@rondocast/model';
import type { SimulationResult } from '@rondocast/simulator';

export interface RankedResult extends SimulationResult {
  /** Mean channels over the bound for the very same requests. Null when there were no requests to bound. */
  readonly boundRatio: number | null;
  /** The share saved against plain HTTP for the same viewings: up to 1, and below 0 when it costs more. */
  readonly saving: number | null;
  readonly changesPlaySpeed: boolean;
}

/** Whether `error` rules out one protocol and leaves the others: one may need more segments than are allowed. */
export function isUnfit(error: unknown): error is Error {
  if (!(error instanceof InputError)) return error instanceof UnfitError;
  // A plugin may bring packages from before errors had codes.
  return Object.hasOwn(error, 'code')
    ? error.code === 'too-many-segments'
    : error.reason.includes('segments');
}

function boundRatioOf({
  meanChannels,
  boundChannels,
  sentSeconds,
  boundSeconds,
}: SimulationResult): number | null {
  if (boundChannels > 0 && meanChannels >= boundChannels) return meanChannels / boundChannels;
  // A protocol may send just outside the measured span what the bound sends inside. The whole run has no such edge.
  return boundSeconds > 0 ? sentSeconds / boundSeconds : null;
}

/** The result with its standing. */
export function ranked(result: SimulationResult, changesPlaySpeed = false): RankedResult {
  const { meanChannels, unicastChannels } = result;
  return {
    ...result,
    boundRatio: boundRatioOf(result),
    saving: unicastChannels > 0 ? 1 - meanChannels / unicastChannels : null,
    changesPlaySpeed,
  };
}

export function byCost(a: RankedResult, b: RankedResult): number {
  for (const key of ['meanChannels', 'peakChannels', 'meanWait'] as const) {
    if (Math.abs(a[key] - b[key]) > 1e-9) return a[key] - b[key];
  }
  return 0;
}
