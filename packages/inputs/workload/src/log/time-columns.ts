import { findColumn, quote, readNumber, type Table, type TextFile } from '@rondocast/text';
import { isUsualStatus } from './access/values.js';
import { readClock, readDate } from './dates.js';

const UNIT =
  '(?: ?(?:in )?(?:[mµun]?s|m?secs?|(?:milli|micro|nano)?seconds?|millis|mins?|minutes|h|hours|utc|gmt|local|iso ?8601))?';
export const TIME = [
  new RegExp(`^(?:time ?stamp|date ?time|time|ts|t|when|(?:unix|epoch)(?: ?time(?:stamp)?)?)${UNIT}$`),
  new RegExp(
    `^(?:arrivals?|arrived|request|requested|start|started|event|created|play|played|viewed|watched|access|log) ?(?:at|time|timestamp|date)${UNIT}$`,
  ),
  new RegExp(
    `^(?:arrivals?|times|timestamps|date|day|start|started|seconds|secs?|msec|ms|minutes|offset|elapsed)${UNIT}$`,
  ),
  /\b(?:timestamp|datetime|date)\b/,
];

/** Whether at least half of the first rows pass `test` in this column. */
export function mostly({ sample }: Table, column: number, test: (cell: string) => unknown): boolean {
  return sample.filter(({ cells }) => test(cells[column] ?? '')).length >= sample.length / 2;
}

function columnsHolding(table: Table, test: (cell: string) => unknown): number[] {
  const columns = Array.from({ length: Math.min(table.width, 300) }, (_, column) => column);
  return columns.filter((column) => mostly(table, column, test));
}

const isClock = (cell: string): boolean => /^\d\d?:\d\d/.test(cell);
const isTime = (cell: string): boolean => !Number.isNaN(readNumber(cell)) || !Number.isNaN(readClock(cell));
/** From 2001 to 2096, in seconds or in thousandths, millionths or billionths of one. */
const isEpoch = (cell: string): boolean =>
  [1, 1e3, 1e6, 1e9].some((unit) => readNumber(cell) >= 1e9 * unit && readNumber(cell) < 4e9 * unit);
/** A spreadsheet writes a bare day with a time of midnight. */
const isDay = (cell: string): boolean =>
  !/:/.test(cell.replace(/[T ]00:00(?::00)?Z?$/, '')) && readDate(cell) !== undefined;

/** Whether a table of fetches with no header has a column that can only be the time. A status never is. */
export function hasTimeColumn(table: Table): boolean {
  const holding = (test: (cell: string) => unknown): number[] => columnsHolding(table, test);
  if (holding(readDate).length > 0 || holding(isEpoch).length > 0) return true;
  const numeric = holding(isTime);
  return numeric.length === 1 && !mostly(table, numeric[0], isUsualStatus);
}

/** The time's column, or those of a date and of its time of day. What a column holds outweighs its name. */
export function findTimeColumns(file: TextFile, table: Table, isAccessLog: boolean): number[] {
  const { header = [], sample, width } = table;
  const holding = (test: (cell: string) => unknown): number[] => columnsHolding(table, test);
  const namedAmong = (columns: readonly number[]): number | undefined =>
    findColumn(
      header.map((name, column) => (columns.includes(column) ? name : '')),
      TIME,
    );
  const days = holding(isDay).filter((column) =>
    sample.every(({ cells }) => isDay(cells[column] ?? '') || !readDate(cells[column] ?? '')),
  );
  const [dated, epochs, clocks] = [holding(readDate), holding(isEpoch), holding(isClock)];
  const instants = [...dated.filter((column) => !days.includes(column)), ...epochs];
  const named = findColumn(header, TIME);
  // Prefer a column of full dates or epoch times, since beside one of those a column named "time" is how long
  // the request took. Dates of the film itself, such as its release, do not count.
  const ofFilm = (column: number): boolean =>
    /releas|publish|upload|added|premiere|birth|modif|updat/i.test(header[column] ?? '');
  const instant =
    namedAmong(instants.filter((column) => !ofFilm(column))) ?? (isAccessLog ? instants.at(0) : undefined);
  const numeric = holding(isTime);
  const time =
    instant ?? named ?? dated.at(0) ?? epochs.at(0) ?? (numeric.length === 1 ? numeric[0] : undefined);
  const mayBeDecimal =
    !table.header &&
    width === 2 &&
    table.separator === ',' &&
    numeric.length === 2 &&
    mostly(table, 1, (cell) => /^\d+$/.test(cell));

  if (time === undefined) {
    if (table.header)
      throw file.error(`no field is a time; there are ${quote(header.join(', '))}`, sample[0].line);
    if (numeric.length === 0) return [0];
    const reason = `cannot tell which number in ${quote(sample[0].cells.join(table.separator))} is the time`;
    const fix = mayBeDecimal
      ? 'add the header "time" if that is a decimal comma, or else "time,title"'
      : 'add a header with a column named "time"';
    throw file.error(`${reason}; ${fix}`, sample[0].line);
  }
  if (mayBeDecimal) {
    file.notify(
      'The number after the comma is taken for a title. If that is a decimal comma, add the header "time".',
    );
  }
  const day = days.includes(time) ? time : (namedAmong(days) ?? days.at(0));
  // A column of durations looks like one of times of day, so only its name can rule it out.
  const isDuration = (column: number): boolean =>
    /duration|watch|length|runtime|position|played/i.test(header[column] ?? '');
  const clock = time === day ? clocks.find((column) => !isDuration(column)) : time;
  return day !== undefined && clock !== undefined && clocks.includes(clock) ? [day, clock] : [time];
}
