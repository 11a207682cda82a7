import type { MeasuredRow, SweepResults } from '@rondocast/experiments';
import { formatDuration, formatRequestRate } from '@rondocast/model';
import { groupBy } from '../group-by.js';
import { rounded } from '../numbers.js';
import { isMeasured, setting, variant } from '../sweep-rows.js';
import { type Column, fields, table } from './table.js';

const margin = ({ intervals, meanChannels }: MeasuredRow): string =>
  intervals ? (intervals.meanChannels[1] - meanChannels).toFixed(3) : '';

const COLUMNS: Column<MeasuredRow>[] = [
  { header: 'Requests', cell: (row) => formatRequestRate(row.requestRate) },
  { header: 'Protocol', align: 'left', cell: variant },
  { header: 'Streams', unit: 'mean', cell: (row) => row.meanChannels.toFixed(3) },
  { header: '', unit: '± 95%', cell: margin },
  { header: '', unit: 'peak', cell: (row) => rounded(row.peakChannels) },
  { header: '', unit: 'bound', cell: (row) => row.lowerBoundChannels.toFixed(3) },
  { header: 'Mb/s', unit: 'mean', cell: (row) => (row.meanBitsPerSecond / 1e6).toFixed(1) },
  { header: 'Wait', unit: 'mean', cell: (row) => formatDuration(row.meanWait) },
  { header: '', unit: 'longest', cell: (row) => formatDuration(row.maxWait) },
];
const UNICAST: Column<MeasuredRow> = {
  header: 'Unicast',
  unit: 'streams',
  cell: (row) => row.unicastChannels?.toFixed(3) ?? '',
};
const REFUSED: Column<MeasuredRow> = {
  header: 'Refused',
  cell: (row) => `${row.rejected} of ${row.viewers}`,
};

/** A table for each video and set of limits, and then what was verified. */
export function sweepText({ rows, seeds }: SweepResults): string[] {
  const measured = rows.filter(isMeasured);
  const total = (key: 'viewers' | 'verified' | 'stalls' | 'rejected'): number =>
    measured.reduce((sum, row) => sum + row[key], 0);
  const columns = [
    ...COLUMNS,
    ...(rows[0].habits ? [UNICAST] : []),
    ...(total('rejected') > 0 ? [REFUSED] : []),
  ];
  const parts = groupBy(rows, setting).flatMap(([heading, group]) => {
    const unfit = group.flatMap((row) => ('unfit' in row ? [[`  ${variant(row)}`, row.unfit]] : []));
    return [
      heading,
      '',
      ...(unfit.length < group.length ? [...table(columns, group.filter(isMeasured)), ''] : []),
      ...(unfit.length > 0
        ? ['These do not fit the limits:', ...fields(Object.fromEntries(unfit) as Record<string, string>), '']
        : []),
    ];
  });
  if (measured.length === 0) return [...parts, 'Nothing fits the limits.'];
  const stalls = total('stalls') === 0 ? 'with no stall' : `and ${total('stalls')} stalled`;
  return [
    ...parts,
    seeds.length > 1
      ? `Intervals are across ${seeds.length} seeds, each of which gives every protocol the same requests.`
      : 'Intervals are from batches within one run. Every protocol had the same requests.',
    `${total('verified')} of ${total('viewers')} viewers were verified, ${stalls}.`,
    ...measured.flatMap((row) => row.faults.slice(0, 1).map((fault) => `${variant(row)} failed: ${fault}`)),
  ];
}
