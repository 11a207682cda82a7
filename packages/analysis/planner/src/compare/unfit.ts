import { formatBitRate, InputError, type Limits, UnfitError } from '@rondocast/model';
import type { SimulationResult } from '@rondocast/simulator';

/** Whether an error from designing one protocol rules out only that protocol, so that the others can still be tried. */
export function isUnfit(error: unknown): error is Error {
  if (!(error instanceof InputError)) return error instanceof UnfitError;
  // A plugin may bring packages from before errors had codes. Such an error is shown as the plugin's reason.
  return !Object.hasOwn(error, 'code') || error.code === 'too-many-segments';
}

/** Why a run without faults still does not serve its demand within the limits, or nothing if it does. */
export function unfitReason(result: SimulationResult, { link = Infinity }: Limits = {}): string | undefined {
  const { rejected, viewers, delayedJumps, jumps, smoothedPeakBitsPerSecond: peak } = result;
  if (rejected > 0) return `refuses ${rejected} of ${viewers} requests`;
  if (delayedJumps > 0) return `delays ${delayedJumps} of ${jumps} jumps`;
  // Most protocols count channels at the mean rate, and a busy scene takes more than that.
  if (peak <= link * (1 + 1e-9)) return undefined;
  return `sends ${formatBitRate(peak)} in its busiest second, over the link of ${formatBitRate(link)}`;
}
