import type { Comparison } from './compare.js';
import type { RankedResult } from './rank.js';

const BEST_FEW = 5;

/** The protocols of the papers that Rondocast implements, its own, and the one that savings are measured by. */
const ALWAYS_SHOWN = new Set(['auto', 'swab', 'cbhd', 'patching', 'alb', 'taf', 'llbe', 'unicast']);

/** The table's columns other than mean channels, by which it is ranked. Less is better in each. */
const MEASURES = [
  'peakChannels',
  'meanBitsPerSecond',
  'smoothedPeakBitsPerSecond',
  'maxWait',
  'maxClientChannels',
  'maxClientBuffer',
] as const;

/** The results worth a row in a short table, still in rank order. The best on each measure is among them. */
export function shortlist({ results }: Comparison): RankedResult[] {
  const winners = MEASURES.map((measure) => {
    const least = Math.min(...results.map((result) => result[measure]));
    return results.find((result) => result[measure] <= least * (1 + 1e-9) + 1e-9);
  });
  return results.filter(
    (result, rank) => rank < BEST_FEW || winners.includes(result) || ALWAYS_SHOWN.has(result.protocol),
  );
}
