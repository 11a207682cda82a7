import { formatDuration } from '@rondocast/model';
import { type Comparison, type RankedResult, recommend, shortlist } from '@rondocast/planner';
import { rounded, saving } from '../numbers.js';
import { describeVerified } from '../ranking.js';
import { type Column, fields, table } from './table.js';

const megabits = (bitsPerSecond: number): string =>
  (bitsPerSecond / 1e6).toFixed(bitsPerSecond < 1e7 ? 2 : 1);

const COLUMNS: Column<RankedResult>[] = [
  { header: 'Protocol', align: 'left', cell: (row) => row.protocol },
  { header: 'Streams', unit: 'mean', cell: (row) => row.meanChannels.toFixed(2) },
  { header: '', unit: 'peak', cell: (row) => rounded(row.peakChannels) },
  { header: 'Mb/s', unit: 'mean', cell: (row) => megabits(row.meanBitsPerSecond) },
  { header: '', unit: 'peak', cell: (row) => megabits(row.smoothedPeakBitsPerSecond) },
  { header: 'Wait', unit: 'longest', cell: (row) => formatDuration(row.maxWait) },
  { header: 'Viewer', unit: 'streams', cell: (row) => rounded(row.maxClientChannels) },
  { header: '', unit: 'buffer', cell: (row) => formatDuration(row.maxClientBuffer) },
  { header: 'Ratio to', unit: 'bound', cell: (row) => row.boundRatio?.toFixed(2) ?? '' },
  { header: 'Saving', cell: (row) => saving(row.saving, '') },
];

function legend({ results }: Comparison): string[] {
  const [{ boundChannels }] = results;
  const isSmoothed = results.some((row) => row.smoothedPeakBitsPerSecond !== row.peakBitsPerSecond);
  return [
    'A stream is the bandwidth of playing the video once. Saving is against one stream a viewer.',
    ...(isSmoothed ? ['The peak in Mb/s is that of the busiest second.'] : []),
    `The bound is ${boundChannels.toFixed(2)} streams: no protocol can serve these very requests within this wait for less.`,
    describeVerified(results),
  ];
}

/** The ranked table with its legend, those that do not fit, and the advice. */
export function comparisonText(comparison: Comparison, all: boolean): string[] {
  const { results, unfit, faulty } = comparison;
  const shown = all ? results : shortlist(comparison);
  const hidden = results.length - shown.length;
  const more = hidden > 0 ? [`… and ${hidden} more. --all shows them.`] : [];
  const reasons = fields(Object.fromEntries(unfit.map(({ protocol, reason }) => [`  ${protocol}`, reason])));
  const faults = fields(
    Object.fromEntries(faulty.map(({ protocol, faults }) => [`  ${protocol}`, faults[0].message])),
  );
  return [
    ...(results.length > 0 ? [...table(COLUMNS, shown), ...more, '', ...legend(comparison), ''] : []),
    ...(unfit.length > 0 ? ['These do not fit the limits:', ...reasons, ''] : []),
    ...(faulty.length > 0 ? ['These are faulty:', ...faults, ''] : []),
    ...recommend(comparison),
  ];
}
