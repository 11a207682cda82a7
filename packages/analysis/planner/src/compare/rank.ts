import type { SimulationResult } from '@rondocast/simulator';

/** One protocol's simulation, with how it stands against the bound and against plain HTTP. */
export interface RankedResult extends SimulationResult {
  /** Mean channels over the bound for the very same requests. Null when there were no requests to bound. */
  readonly boundRatio: number | null;
  /** The share saved against plain HTTP for the same viewings: up to 1, and below 0 when it costs more. */
  readonly saving: number | null;
  /** Whether its viewers must play slightly fast or slow, which ordinary players cannot do. */
  readonly changesPlaySpeed: boolean;
}

function boundRatioOf({
  meanChannels,
  boundChannels,
  sentSeconds,
  boundSeconds,
}: SimulationResult): number | null {
  if (boundChannels > 0 && meanChannels >= boundChannels) return meanChannels / boundChannels;
  // A protocol can seem to beat the bound by sending just outside the measured span what the bound sends inside it.
  // That cannot happen over the whole run, so the totals are compared instead.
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
