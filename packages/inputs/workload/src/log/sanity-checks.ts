import { formatDuration } from '@rondocast/model';
import { findColumn, quote, readNumber, type Table, type TextFile } from '@rondocast/text';
import type { LogColumns } from './columns.js';
import type { TimeReader } from './time-reader.js';
import { VIEWER } from './viewing/columns.js';

const COUNT = [
  /^(?:(?:total|daily|hourly|unique|num|no of|number of|video) )?(?:views|plays|requests|hits|viewers|viewings|sessions|streams|starts|count|(?:view|play|request|hit) ?count)$/,
];
/** Seconds. A shorter silence is no sign of a fault, however short the rest of the log is. */
const LEAST_SILENCE = 3600;
/** The share of the requests, at either end, that may be outliers. */
const MOST_OUTLIERS = 0.05;

/** Refuses a report of totals by the day, hour or minute. In a log of exact times, a count is only pointed out. */
export function checkCounts(file: TextFile, table: Table, columns: LogColumns, clock: TimeReader): void {
  const { header = [], sample } = table;
  const column = findColumn(header, COUNT);
  if (column === undefined || columns.actions || columns.time.includes(column)) return;
  const row = sample.find(({ cells }) => readNumber(cells[column] ?? '') > 1);
  if (!row) return;
  const counts = `${quote(header[column])} counts ${row.cells[column]}`;
  const isRound = sample
    .map((one) => clock.read(one))
    .every((time) => typeof time === 'string' || time % 60 === 0);
  if (isRound && !columns.fetch && findColumn(header, VIEWER) === undefined) {
    const fix = 'give their mean as --rate, or use a log with a row for each request';
    throw file.error(
      `the rows are totals, not requests: ${counts}, but not when they came; ${fix}`,
      row.line,
    );
  }
  file.notify(`Each row counts once, although ${counts} on line ${row.line}.`);
}

/** Points out a long silence at either end of the sorted `times`, since it lowers every mean over the log. */
export function noteSilences(file: TextFile, table: Table, clock: TimeReader, times: Float64Array): void {
  const lineAt = (time: number): number | undefined => {
    for (const row of table.rows) if (!row.fault && clock.read(row) === time) return row.line;
    return undefined;
  };
  const last = times.length - 1;
  if (!clock.absolute && last > 0 && times[0] > Math.max(LEAST_SILENCE, 3 * (times[last] - times[0]))) {
    file.notify(
      `The first request, on line ${lineAt(times[0])}, comes after ${formatDuration(times[0])} with none, which lowers every mean. Plain seconds count from 0; subtract the first time to start there.`,
    );
  }
  if (last < 2) return;
  const outliers = Math.ceil(MOST_OUTLIERS * times.length);
  const inner = last - 2 * outliers;
  const span =
    inner > 0 ? times[last - outliers] - times[outliers] : Math.min(times[1] - times[0], times[2] - times[1]);
  // In a short log, a gap of a few times the usual one is chance.
  const longest = Math.max(LEAST_SILENCE, span * Math.max(3, 50 / Math.max(1, inner)));
  for (const [side, gapAfter] of [
    ['before', (count: number) => [count - 1, count]],
    ['after', (count: number) => [last - count + 1, last - count]],
  ] as const) {
    for (let count = outliers; count > 0; count--) {
      const [outer, next] = gapAfter(count).map((at) => times[at]);
      if (Math.abs(outer - next) <= longest) continue;
      const which = count === 1 ? 'is' : `and ${count - 1} more are`;
      file.notify(
        `The request on line ${lineAt(outer)} ${which} ${describeGap(Math.abs(outer - next))} ${side} all the others. If that is a wrong time, remove it: the silence lowers every mean.`,
      );
      break;
    }
  }
}

function describeGap(seconds: number): string {
  const days = seconds / 86_400;
  if (days < 3) return formatDuration(seconds);
  return days < 730 ? `${Math.round(days)} days` : `${Math.round(days / 365.25)} years`;
}
