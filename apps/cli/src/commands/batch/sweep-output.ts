import type * as Charts from '@rondocast/charts';
import type { MeasuredRow, SweepResults, SweepRow } from '@rondocast/experiments';
import { formatDuration, formatRequestRate } from '@rondocast/model';
import { describeLimits } from '../../flags/limits.js';
import { describeOptions, rounded } from '../../output/result.js';
import { type Column, fields, table } from '../../output/table.js';
import { groupBy } from './group-by.js';

const isMeasured = (row: SweepRow): row is MeasuredRow => !('unfit' in row);
const variant = ({ protocol, options }: SweepRow): string =>
  [protocol, describeOptions(options)].filter(Boolean).join(': ');
const setting = ({ video, limits, habits }: SweepRow): string =>
  [video, Object.keys(limits).length > 0 && describeLimits(limits), habits && `${habits} habits`]
    .filter(Boolean)
    .join(', ');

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

export function noticesOf({ rows }: SweepResults): Set<string> {
  return new Set(rows.filter(isMeasured).flatMap(({ notices }) => notices));
}

/** A column for each option, limit and end of an interval, so that a spreadsheet can pivot on it. */
export function flatRows({ rows, seeds }: SweepResults): object[] {
  const keysOf = (part: 'options' | 'limits'): string[] => [
    ...new Set(rows.flatMap((row) => Object.keys(row[part]))),
  ];
  const [optionKeys, limitKeys] = [keysOf('options'), keysOf('limits')];
  const nested = new Set(['options', 'limits', 'chosen', 'intervals', 'runs', 'faults', 'notices']);
  return rows.map((row) => ({
    video: row.video,
    protocol: row.protocol,
    ...Object.fromEntries(optionKeys.map((key) => [`options.${key}`, row.options[key]])),
    ...Object.fromEntries(limitKeys.map((key) => [key, row.limits[key as keyof typeof row.limits]])),
    seeds: seeds.length,
    ...Object.fromEntries(Object.entries(row).filter(([key]) => !nested.has(key))),
    ...Object.fromEntries(
      Object.entries((isMeasured(row) && row.intervals) || {}).flatMap(([key, [low, high]]) => [
        [`${key}Low`, low],
        [`${key}High`, high],
      ]),
    ),
  }));
}

const MOST_CHARTS = 24;

/** A chart for each video and set of limits: lines over the rates, or bars where there is only one rate. */
export function sweepCharts({ rows }: SweepResults, library: typeof Charts): Charts.Chart[] {
  const groups = groupBy(rows.filter(isMeasured), setting);
  const names = [...new Set(rows.map(variant))];
  return groups.slice(0, MOST_CHARTS).map(([subtitle, group], index) => {
    const bars = group.every(({ requestRate }) => requestRate === group[0].requestRate);
    const byRate = group.toSorted((a, b) => a.requestRate - b.requestRate);
    const point = (row: MeasuredRow): Charts.Point => {
      const [low, high] = row.intervals?.meanChannels ?? [];
      return { x: bars ? variant(row) : row.requestRate * 3600, y: row.meanChannels, low, high };
    };
    const lines = groupBy(byRate, variant).map(([name, some]) => ({
      name,
      colour: names.indexOf(name),
      points: some.map(point),
    }));
    // Without a limit on the wait, each protocol has a bound of its own.
    const bound = groupBy(byRate, (row) => String(row.requestRate))
      .filter(([, [row]]) => row.limits.wait !== undefined)
      .map(([, [row]]) => ({ x: row.requestRate * 3600, y: row.lowerBoundChannels }));
    const more = groups.length > MOST_CHARTS ? ` (${index + 1} of ${groups.length})` : '';
    return library.figureChart({
      title: bars ? `Bandwidth at ${formatRequestRate(group[0].requestRate)}` : 'Bandwidth against demand',
      subtitle: `${subtitle}${more}`,
      x: bars ? {} : { label: 'Requests an hour', log: true },
      y: { label: 'Streams, on average' },
      series: bars
        ? [{ name: 'mean, with its 95% interval', points: group.map(point) }]
        : [
            ...lines,
            ...(bound.length > 0 ? [{ name: 'lower bound', style: 'bound' as const, points: bound }] : []),
          ],
    });
  });
}
