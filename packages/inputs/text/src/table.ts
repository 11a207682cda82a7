import { take, type TextFile } from './text-file.js';

/** One row of a {@link Table}. */
export interface Row {
  /** The line on which it starts, counted from 1. */
  readonly line: number;
  /** Trimmed, and without their quotes. */
  readonly cells: readonly string[];
  /** Why the row could not be cut into cells. */
  readonly fault?: string;
}

/** Rows of text cells, whatever syntax they were written in. */
export interface Table {
  /** The names of the columns as written, if the file gives them. */
  readonly header?: readonly string[];
  /** How many cells a sound row has, leaving out empty ones at its end. */
  readonly width: number;
  /** A space for any run of white space. Absent for records with named fields. */
  readonly separator?: string;
  /** The first rows, to tell the layout from. */
  readonly sample: readonly Row[];
  /** All rows. Each pass starts again at the top. */
  readonly rows: Iterable<Row>;
}

export const SAMPLE_ROWS = 200;
const MOST_COLUMNS = 1000;
const MOST_DEPTH = 6;

/**
 * A table with a column for each field of the first records. The field `b` of a field `a` is the column `a.b`.
 * Records that are plain values make one column with no name. The fields of `others` get columns too.
 */
export function recordTable(
  records: Iterable<{ readonly line: number; readonly value?: unknown; readonly fault?: string }>,
  others: readonly { readonly value?: unknown }[] = [],
): Table {
  const paths = new Map<string, readonly string[]>();
  const addFields = (value: unknown, path: readonly string[]): void => {
    if (isObject(value) && !(path.length > 0 && Array.isArray(value)) && path.length < MOST_DEPTH) {
      for (const [name, field] of Object.entries(value)) addFields(field, [...path, name]);
    } else if (path.length > 0 && paths.size < MOST_COLUMNS) {
      paths.set(path.join('.'), path);
    }
  };
  for (const { value } of [...take(records, SAMPLE_ROWS), ...others]) addFields(value, []);
  const columns = paths.size > 0 ? [...paths.values()] : [[]];
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (const { line, value, fault } of records) {
        yield { line, fault, cells: fault ? [] : columns.map((path) => cellAt(value, path)) };
      }
    },
  };
  const header = paths.size > 0 ? [...paths.keys()] : undefined;
  return { header, width: columns.length, sample: take(rows, SAMPLE_ROWS), rows };
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function cellAt(record: unknown, path: readonly string[]): string {
  let value = record;
  for (const name of path) value = isObject(value) ? value[name] : undefined;
  // HTTP headers are often logged as lists of one text.
  if (path.length > 0 && Array.isArray(value) && typeof value[0] === 'string') [value] = value as string[];
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return typeof value === 'string' ? value.trim() : '';
}

/** True if `table` surely has more than `limit` rows. This can be told quickly when each row is one line. */
export function isLongerThan(file: TextFile, { sample, separator }: Table, limit: number): boolean {
  const first = sample[0].line;
  const linewise = separator !== undefined || sample.every(({ line }, row) => line === first + row);
  return linewise && file.hasMoreRowsThan(limit + first - 1);
}

/** Why `row` does not fit `table`, if it does not. Too many cells mean that the later ones have shifted. */
export function widthFault({ header, width }: Table, { cells }: Row, least = width): string | undefined {
  const filled = cells.findLastIndex((cell) => cell !== '') + 1;
  if (cells.length >= least && filled <= Math.max(width, header?.length ?? 0)) return undefined;
  return `the row has ${filled} ${filled === 1 ? 'field' : 'fields'} instead of ${Math.max(width, least)}`;
}

/** The words of a column's name in lower case: `Size [Bit]`, `size_bit` and `sizeBit` all give `size bit`. */
export function columnWords(name: string): string {
  return name
    .slice(0, 100)
    .replace(/\b([kKM]i?)B\b/g, '$1bytes')
    .replace(/[([]B[)\]]/, ' bytes')
    .replace(/([a-z]{2})([A-Z])/g, '$1 $2')
    .replace(/([A-Z]{2})([A-Z][a-z]{2})/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** The column that matches the earliest of `patterns`, which are tried on {@link columnWords}. */
export function findColumn(header: readonly string[], patterns: readonly RegExp[]): number | undefined {
  const names = header.map(columnWords);
  return patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((index) => index >= 0);
}

const TIME_UNITS: [RegExp, number][] = [
  [/\b(s|secs?|seconds?)$/, 1],
  [/\b(ms|msecs?|millis|milliseconds?)$/, 1e-3],
  [/\b(us|µs|micros|microseconds?)$/, 1e-6],
  [/\b(ns|nanos|nanoseconds?)$/, 1e-9],
  [/\b(mins?|minutes?)$/, 60],
  [/\b(h|hours?)$/, 3600],
];

/** Seconds in the unit that ends a column's name, such as `Time [ms]`. */
export function secondsPerUnit(name: string): number | undefined {
  const words = columnWords(name).replace('µ', 'u');
  return TIME_UNITS.find(([pattern]) => pattern.test(words))?.[1];
}
