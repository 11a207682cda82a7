import { formatBitRate, formatDuration } from '@rondocast/model';
import type { Comparison } from './compare.js';
import type { RankedResult } from './rank.js';

const streams = (channels: number): string =>
  `${Number(channels.toFixed(2))} stream${channels === 1 ? '' : 's'}`;

function cost({ protocol, meanChannels, meanBitsPerSecond, saving }: RankedResult): string {
  // Rounded down, so that a saving short of everything never reads as 100%.
  const percent = Math.floor((saving ?? 0) * 100 + 1e-6);
  const saved = percent > 0 ? `, ${percent}% less than one stream a viewer` : '';
  return `Use ${protocol}: ${streams(meanChannels)} (${formatBitRate(meanBitsPerSecond)}) on average${saved}.`;
}

function needs({ maxWait, maxClientChannels, maxClientBuffer }: RankedResult): string {
  const start = maxWait > 0 ? `waits at most ${formatDuration(maxWait)}` : 'starts at once';
  const buffer = maxClientBuffer > 0 ? `buffers up to ${formatDuration(maxClientBuffer)}` : 'needs no buffer';
  return `A viewer ${start}, receives up to ${streams(maxClientChannels)} and ${buffer}.`;
}

/** Peaks within this factor of each other are as good as equal, so the mean decides between them. */
const SAME_PEAK = 1.01;

/** A link carries bits, and a count of streams says little of those when the video's rate varies. */
function lowerPeak(best: RankedResult, rivals: readonly RankedResult[]): string[] {
  const least = Math.min(...rivals.map((rival) => rival.smoothedPeakBitsPerSecond));
  const flattest = rivals.find((rival) => rival.smoothedPeakBitsPerSecond <= SAME_PEAK * least);
  if (!flattest || flattest.smoothedPeakBitsPerSecond >= 0.9 * best.smoothedPeakBitsPerSecond) return [];
  const [low, high] = [flattest, best].map((result) => formatBitRate(result.smoothedPeakBitsPerSecond));
  const more = Math.round(100 * (flattest.meanBitsPerSecond / best.meanBitsPerSecond - 1));
  const price = more > 0 ? `${more}% more` : 'no more';
  return [
    `If the peak matters more than the mean, ${flattest.protocol} peaks at ${low}, against ${high}, for ${price} on average.`,
  ];
}

/** Advice in a few sentences. It passes over protocols that ordinary players cannot follow. */
export function recommend({ results, unfit, faulty }: Comparison): string[] {
  const playable = results.filter(({ changesPlaySpeed }) => !changesPlaySpeed);
  const best = playable.at(0) ?? results.at(0);
  if (!best && unfit.length === 0 && faulty.length > 0) return ['Every protocol that was tried is faulty.'];
  if (!best) return ['No protocol fits these limits. Allow a longer wait, more channels or a larger buffer.'];
  if (best.viewers === 0) return ['Nobody asked for the video in this run, so there is nothing to rank by.'];
  return [cost(best), needs(best), ...lowerPeak(best, playable)];
}
