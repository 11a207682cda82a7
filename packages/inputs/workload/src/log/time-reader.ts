import {
  columnWords,
  numberReader,
  quote,
  type Row,
  secondsPerUnit,
  type Table,
  type TextFile,
} from '@rondocast/text';
import { readClock, readDate } from './dates.js';

/** Reads the times of one log, which must all be of one kind. */
export interface TimeReader {
  /** Times are epoch seconds, and not seconds from the start of the log. */
  readonly absolute: boolean;
  /** Seconds, or what is wrong with the row's time. */
  read(row: Row): number | string;
}

/**
 * Numbers from here up are epoch times. As plain seconds this would be three years, and as an epoch time it
 * is 1973.
 */
const LEAST_EPOCH = 1e8;
/** Spreadsheets count days from the end of 1899. These are 1970, 2000 and 2050. */
const [EPOCH_DAY, LEAST_DAY, MOST_DAY] = [25_569, 36_526, 54_789];
const EPOCH_UNITS = ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'];

const invalid = (cell: string, what: string): string =>
  cell === '' ? 'the time is missing' : `${quote(cell)} is not ${what}`;

/** `columns` is the time's column, or those of a date and of its time of day. */
export function timeReader(file: TextFile, table: Table, columns: readonly number[]): TimeReader {
  const [first, clock] = columns;
  const cellOf = ({ cells }: Row): string =>
    columns.length === 1
      ? (cells[first] ?? '')
      : `${(cells[first] ?? '').replace(/[T ]00:00(?::00)?Z?$/, '')} ${cells[clock] ?? ''}`;
  const sample = table.sample.map(cellOf);
  const readValue = numberReader(file, table, columns[0]);
  const numbers = sample
    .map(readValue)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const dates = sample.filter(readDate).length;
  const clocks = sample.map(readClock).filter(Number.isFinite).length;
  if (dates > 0 && dates >= Math.max(numbers.length, clocks)) return dateReader(file, table, cellOf);
  const checked = (absolute: boolean, what: string, toSeconds: (cell: string) => number): TimeReader => ({
    absolute,
    read(row) {
      const seconds = toSeconds(cellOf(row));
      const inRange = absolute
        ? seconds >= LEAST_EPOCH && seconds < LEAST_EPOCH * 100
        : seconds >= 0 && seconds < LEAST_EPOCH;
      return inRange ? seconds : invalid(cellOf(row), what);
    },
  });
  if (clocks > numbers.length) return checked(false, 'a time such as 1:30:00', readClock);

  const name = table.header?.[columns[0]] ?? '';
  const unit = secondsPerUnit(name);
  const typical = numbers[numbers.length >> 1];
  if (typical * (unit ?? 1) >= LEAST_EPOCH) {
    const power = Math.min(Math.floor(Math.log10(typical / LEAST_EPOCH) / 3), EPOCH_UNITS.length - 1);
    file.notify(`Times are taken as epoch ${EPOCH_UNITS[power]}.`);
    return checked(true, `a time in epoch ${EPOCH_UNITS[power]}`, (cell) => readValue(cell) / 1000 ** power);
  }
  if (unit === undefined && numbers[0] >= LEAST_DAY && numbers[numbers.length - 1] < MOST_DAY) {
    if (/\bdate/.test(columnWords(name))) {
      file.notify("Times are taken as a spreadsheet's serial dates, in days.");
      return checked(
        true,
        'a serial date',
        (cell) => Math.round((readValue(cell) - EPOCH_DAY) * 86_400e3) / 1e3,
      );
    }
    if (
      numbers.some((value) => Math.abs(value * 1e3 - Math.round(value * 1e3)) > 1e-4) &&
      numbers[numbers.length - 1] - numbers[0] < numbers.length * 2
    ) {
      const reason =
        'these times could be seconds or serial dates from a spreadsheet; head the column "seconds" or "date"';
      throw file.error(reason, table.sample[0].line);
    }
    file.notify(
      'Times are taken as seconds. If they are serial dates from a spreadsheet, head the column "date".',
    );
  }
  return checked(false, 'a time from the start of the log', (cell) => readValue(cell) * (unit ?? 1));
}

function dateReader(file: TextFile, table: Table, cellOf: (row: Row) => string): TimeReader {
  let order: 'dayFirst' | 'monthFirst' | undefined;
  let last: { cell: string; seconds: number } | undefined;
  return {
    absolute: true,
    read(row) {
      const cell = cellOf(row);
      // A busy log has many rows to a second.
      if (cell === last?.cell) return last.seconds;
      const date = readDate(cell);
      if (!date) return invalid(cell, 'a date with a known form and zone');
      if (!date.zoned) file.notify('Dates with no zone are taken as UTC, with no daylight saving.');
      if (date.dayFirst !== date.monthFirst) order ??= settleOrder(file, table, cellOf, row);
      const seconds = date[order ?? 'dayFirst'];
      if (Number.isNaN(seconds))
        return `${quote(cell)} has its day and month the other way round from other rows`;
      last = { cell, seconds };
      return seconds;
    },
  };
}

function settleOrder(
  file: TextFile,
  table: Table,
  cellOf: (row: Row) => string,
  first: Row,
): 'dayFirst' | 'monthFirst' {
  const shifts = new Set<number>();
  for (const row of table.rows) {
    const date = readDate(cellOf(row));
    if (!date) continue;
    if (shifts.size < 2) shifts.add(Math.round(date.dayFirst - date.monthFirst));
    if (!Number.isNaN(date.dayFirst + date.monthFirst)) continue;
    const dayFirst = Number.isNaN(date.monthFirst);
    file.notify(`Dates are read ${dayFirst ? 'day' : 'month'}-first, as line ${row.line} shows.`);
    return dayFirst ? 'dayFirst' : 'monthFirst';
  }
  if (shifts.size === 1) {
    file.notify('The date could be day-first or month-first. The log covers one day, so it does not matter.');
    return 'dayFirst';
  }
  throw file.error(
    `${quote(cellOf(first))} could be day-first or month-first, and no row settles it; write dates as 2024-01-31`,
    first.line,
  );
}
