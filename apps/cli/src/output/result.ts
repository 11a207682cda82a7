import { formatBitRate, formatDuration, type Json } from '@rondocast/model';
import type { SimulationResult } from '@rondocast/simulator';

/** To two decimals, without trailing zeros. */
export const rounded = (value: number): string => String(Number(value.toFixed(2)));

export const streams = (count: number): string =>
  `${rounded(count)} stream${rounded(count) === '1' ? '' : 's'}`;

/** Such as `channels 7, delaySlots 4`. */
export function describeOptions(options: Readonly<Record<string, unknown>>): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.map(([key, value]) => `${key} ${compact(value as Json)}`).join(', ');
}

/** Any value on one short line. */
export function compact(value: Json, most = 24): string {
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  if (typeof value !== 'object' || value === null) return String(value);
  if (!Array.isArray(value)) return describeOptions(value as Record<string, Json>);
  const items = (value as Json[]).slice(0, most).map((item) => compact(item));
  return `${items.join(' ')}${value.length > most ? ` … (${value.length} in all)` : ''}`;
}

function describeVerification({ verified, viewers, rejected, stalls }: SimulationResult): string {
  const served = viewers - rejected;
  const who = verified === served ? `all ${served}` : `a sample of ${verified} of ${served}`;
  return `${who} viewers, ${stalls === 0 ? 'no stall' : `${stalls} stalled`}`;
}

/** Empty when nobody jumped. */
export function describeJumps({
  jumps,
  delayedJumps,
  maxJumpWait,
}: Pick<SimulationResult, 'jumps' | 'delayedJumps' | 'maxJumpWait'>): string {
  if (jumps === 0) return '';
  const delayed = delayedJumps > 0 ? `, of which ${delayedJumps} were delayed or refused` : '';
  return `${jumps}${delayed}; the slowest took ${formatDuration(maxJumpWait)} to start`;
}

function describeUnicast({ meanChannels, unicastChannels, rejected }: SimulationResult): string {
  // Refusing requests is no saving. The rest is rounded down, so that less than everything never reads as 100%.
  const percent = rejected > 0 ? 0 : Math.floor(100 * (1 - meanChannels / unicastChannels) + 1e-6);
  return `${unicastChannels.toFixed(2)} streams for the same viewings${percent > 0 ? `; this saves ${percent}%` : ''}`;
}

/** The labelled lines of one simulation. */
export function resultFields(result: SimulationResult): Record<string, string> {
  const { meanChannels, lowerBoundChannels: bound, intervals } = result;
  const margin = intervals ? ` ± ${(intervals.meanChannels[1] - meanChannels).toFixed(2)} (95%)` : '';
  return {
    Requests: `${result.viewers}${result.rejected > 0 ? `, of which ${result.rejected} were refused` : ''}`,
    Streams: `${meanChannels.toFixed(2)}${margin} on average, ${rounded(result.peakChannels)} at peak`,
    Bandwidth: `${formatBitRate(result.meanBitsPerSecond)} on average, ${formatBitRate(result.peakBitsPerSecond)} at peak`,
    'Lower bound': `${bound.toFixed(2)} streams${bound > 0 ? `; this is ${(meanChannels / bound).toFixed(2)} times that` : ''}`,
    Unicast: describeUnicast(result),
    Wait: `${formatDuration(result.meanWait)} on average, ${formatDuration(result.maxWait)} at most`,
    Jumps: describeJumps(result),
    'A viewer': `receives up to ${streams(result.maxClientChannels)} and buffers up to ${formatDuration(result.maxClientBuffer)}`,
    Verified: describeVerification(result),
  };
}
