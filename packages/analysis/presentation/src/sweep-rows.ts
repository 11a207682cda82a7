import type { MeasuredRow, SweepResults, SweepRow } from '@rondocast/experiments';
import { describeLimits, describeProtocol } from './labels.js';

export const isMeasured = (row: SweepRow): row is MeasuredRow => !('unfit' in row);

/** A row's protocol with the options that the grid gave it. */
export const variant = ({ protocol, options }: SweepRow): string => describeProtocol(protocol, options);

/** A row's video, limits and habits. Rows that agree on these share a table and a chart. */
export const setting = ({ video, limits, habits }: SweepRow): string =>
  [video, Object.keys(limits).length > 0 && describeLimits(limits), habits && `${habits} habits`]
    .filter(Boolean)
    .join(', ');

/** The notices of all rows, each once. */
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
