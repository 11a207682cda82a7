import { formatBitRate, formatDuration } from '@rondocast/model';
import type { SimulationResult } from '@rondocast/simulator';
import { counted, rounded, savedPercent } from '../numbers.js';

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
  // Refusing requests is no saving.
  const percent = rejected > 0 ? 0 : savedPercent(1 - meanChannels / unicastChannels);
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
    'A viewer': `receives up to ${counted(result.maxClientChannels, 'stream')} and buffers up to ${formatDuration(result.maxClientBuffer)}`,
    Verified: describeVerification(result),
  };
}
