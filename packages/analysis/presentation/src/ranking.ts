import { formatBitRate, formatDuration } from '@rondocast/model';
import type { RankedResult } from '@rondocast/planner';
import { rounded } from './numbers.js';

/** The columns that follow the protocol and its mean streams, in the web app's ranking and in a report's. */
export const RANKING_COLUMNS: readonly { header: string; cell: (row: RankedResult) => string | undefined }[] =
  [
    { header: 'Peak streams', cell: (row) => rounded(row.peakChannels) },
    { header: 'Mean rate', cell: (row) => formatBitRate(row.meanBitsPerSecond) },
    { header: 'Peak rate', cell: (row) => formatBitRate(row.smoothedPeakBitsPerSecond) },
    { header: 'Longest wait', cell: (row) => formatDuration(row.maxWait) },
    { header: 'Viewer streams', cell: (row) => rounded(row.maxClientChannels) },
    { header: 'Viewer buffer', cell: (row) => formatDuration(row.maxClientBuffer) },
    { header: 'Ratio to bound', cell: (row) => row.boundRatio?.toFixed(2) },
  ];

/** How many viewers were verified, going by the protocol with the smallest sample. `results` must not be empty. */
export function describeVerified(results: readonly RankedResult[]): string {
  const [{ viewers }] = results;
  const least = Math.min(...results.map(({ verified }) => verified));
  const who = least === viewers ? `All ${viewers}` : `At least ${least} of the ${viewers}`;
  return `${who} viewers were verified for each protocol, with no stall.`;
}
