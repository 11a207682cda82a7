import { formatBitRate, formatDuration } from '@rondocast/model';
import type { Comparison } from './compare.js';
import type { RankedResult } from './rank.js';

function streams(channels: number): string {
  const shown = Number(channels.toFixed(2));
  return `${shown} stream${shown === 1 ? '' : 's'}`;
}

function cost({ protocol, meanChannels, meanBitsPerSecond, saving }: RankedResult): string {
  // Rounded down, so that a saving short of everything never reads as 100%.
  const percent = Math.floor((saving ?? 0) * 100 + 1e-4);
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

/** Means within this factor of each other are a tie, since another seed may well turn their order round. */
const SAME_MEAN = 1.01;

const isPlayable = ({ changesPlaySpeed }: RankedResult): boolean => !changesPlaySpeed;

/**
 * The result that `recommend` advises, or nothing if no protocol fits. It is the cheapest that ordinary players can
 * follow, or `auto` if that is within 1% of it, because `auto` also suits other limits and other demand.
 */
export function recommended({ results }: Comparison): RankedResult | undefined {
  const cheapest = results.find(isPlayable) ?? results.at(0);
  const auto = results.find(({ protocol }) => protocol === 'auto');
  return auto && cheapest && auto.meanChannels <= SAME_MEAN * cheapest.meanChannels ? auto : cheapest;
}

/** Explains advice that is not the table's first playable row. */
function nearTie(best: RankedResult, [cheapest = best]: readonly RankedResult[]): string[] {
  if (cheapest === best) return [];
  return [`It is within 1% of ${cheapest.protocol}, and adapts its method to the limits and the demand.`];
}

/** Advice in a few sentences: which protocol to use, what it asks of a viewer, and any rival with a much lower peak. */
export function recommend(comparison: Comparison): string[] {
  const { results, unfit, faulty } = comparison;
  const playable = results.filter(isPlayable);
  const best = recommended(comparison);
  if (!best && unfit.length === 0 && faulty.length > 0) return ['Every protocol that was tried is faulty.'];
  if (!best) return ['No protocol fits these limits. Allow a longer wait, more channels or a larger buffer.'];
  if (best.viewers === 0) return ['Nobody asked for the video in this run, so there is nothing to rank by.'];
  return [cost(best), ...nearTie(best, playable), needs(best), ...lowerPeak(best, playable)];
}
