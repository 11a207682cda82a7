import { findColumn, quote, readNumber, type Table, type TextFile } from '@rondocast/text';
import { readClock, readDate } from './dates.js';
import {
  ACTION,
  type ActionColumns,
  findActionColumns,
  findWatchedColumns,
  POSITION,
  VIEWER,
  WATCHED,
  type WatchedColumns,
} from './viewing/columns.js';

/** Which column of a log holds what. */
export interface LogColumns {
  /** One column, or those of a date and of its time of day. */
  readonly time: readonly number[];
  readonly title?: number;
  /** Present when rows are a web server's fetches, many of which make one request. */
  readonly fetch?: FetchColumns;
  readonly actions?: ActionColumns;
  readonly watched?: WatchedColumns;
  readonly umass?: boolean;
}

export interface FetchColumns {
  readonly path: number;
  /** Together these tell one viewer from another. */
  readonly viewer: readonly number[];
  readonly method?: number;
  readonly status?: number;
}

const UNIT =
  '(?: ?(?:in )?(?:[mµu]?s|m?secs?|(?:milli|micro)?seconds?|millis|mins?|minutes|h|hours|utc|gmt|local|iso ?8601))?';
const TIME = [
  new RegExp(`^(?:time ?stamp|date ?time|time|ts|t|when|(?:unix|epoch)(?: ?time(?:stamp)?)?)${UNIT}$`),
  new RegExp(
    `^(?:arrivals?|arrived|request|requested|start|started|event|created|play|access|log) ?(?:at|time|timestamp|date)${UNIT}$`,
  ),
  new RegExp(
    `^(?:arrivals?|times|timestamps|date|day|start|started|seconds|secs?|msec|ms|minutes|offset|elapsed)${UNIT}$`,
  ),
  /\b(?:timestamp|datetime|date)\b/,
];
const TITLE = [
  /^(?:(?:video|movie|film|content) )?title$/,
  /^(?:title|video|movie|film|content|asset|media|programme|program|item|object|file) ?(?:id|name)?$/,
  /^(?:name|stream|channel)$/,
];
const PATH = [/^(?:(?:request|req|cs|http) )?(?:path|uri|url|uri stem)$/, /^request$/];
const CLIENT = [
  /^(?:request )?(?:(?:client|remote|c|source) ?(?:ip|addr|address|host)?|ip(?: address)?|(?:viewer|user|session)(?: id)?)$/,
];

/** Whether `names` head a log. Of a comment or a phrase, at least half the words must be names that logs use. */
export function isLogHeader(names: readonly string[], loose: boolean): boolean {
  if (findColumn(names, TIME) === undefined) return false;
  const all = [
    ...TIME,
    ...TITLE,
    ...PATH,
    ...CLIENT,
    ...ACTION,
    ...VIEWER,
    ...POSITION,
    ...WATCHED,
    /^(?:cs|sc|s) |^(?:status|method|action|server|id)$/,
  ];
  return !loose || names.filter((name) => findColumn([name], all) !== undefined).length >= names.length / 2;
}

export function findLogColumns(file: TextFile, table: Table): LogColumns {
  const { header, sample, width } = table;
  const mostly = (column: number | undefined, test: (cell: string) => unknown): column is number =>
    column !== undefined &&
    sample.filter(({ cells }) => test(cells[column] ?? '')).length >= sample.length / 2;
  const isClock = (cell: string): boolean => /^\d\d?:\d\d/.test(cell);
  const isDay = (cell: string): boolean => !cell.includes(':') && readDate(cell) !== undefined;
  const all = Array.from({ length: Math.min(width, 100) }, (_, column) => column);
  const day = all.find((column) => mostly(column, isDay));
  const withDay = (time: number): number[] => {
    const clock = time === day ? all.find((column) => mostly(column, isClock)) : time;
    return day !== undefined && mostly(clock, isClock) ? [day, clock] : [time];
  };
  const dated = all.find((column) => mostly(column, readDate));

  if (header) {
    const time = findColumn(header, TIME) ?? dated;
    if (time === undefined)
      throw file.error(`no field is a time; there are ${quote(header.join(', '))}`, sample[0].line);
    const title = findColumn(header, TITLE);
    const path = findColumn(header, PATH);
    const client = findColumn(header, CLIENT);
    const actions = findActionColumns(file, table, withDay(time));
    if (actions) return { time: withDay(time), title: title ?? path, actions };
    if (title !== undefined || path === undefined || client === undefined) {
      return { time: withDay(time), title: title ?? path, watched: findWatchedColumns(table, withDay(time)) };
    }
    const agent = findColumn(header, [/\buser ?agent$/]);
    const method = findColumn(header, [/\bmethod$/]);
    const status = findColumn(header, [/\bstatus(?: code)?$/]);
    return {
      time: withDay(time),
      fetch: { path, viewer: agent === undefined ? [client] : [client, agent], method, status },
    };
  }

  const isAddress = (cell: string): boolean => /^\d{1,3}(?:\.\d{1,3}){3}$/.test(cell);
  const isTime = (cell: string): boolean => !Number.isNaN(readNumber(cell)) || !Number.isNaN(readClock(cell));
  if (width >= 5 && mostly(1, isAddress) && mostly(2, isAddress)) return { time: [0], title: 4, umass: true };
  const numeric = all.filter((column) => mostly(column, isTime));
  const epoch = numeric.find((column) =>
    mostly(column, (cell) => readNumber(cell) >= 1e9 && readNumber(cell) < 1e19),
  );
  const first = dated ?? epoch ?? (numeric.length <= 1 ? (numeric.at(0) ?? 0) : undefined);
  const mayBeDecimal =
    width === 2 && table.separator === ',' && mostly(1, (cell) => /^\d+$/.test(cell)) && numeric.length === 2;
  if (first === undefined) {
    const reason = `cannot tell which number in ${quote(sample[0].cells.join(table.separator))} is the time`;
    const fix = mayBeDecimal
      ? 'add the header "time" if that is a decimal comma, or else "time,title"'
      : 'add a header with a column named "time"';
    throw file.error(`${reason}; ${fix}`, sample[0].line);
  }
  if (mayBeDecimal)
    file.notify(
      'The number after the comma is taken for a title. If that is a decimal comma, add the header "time".',
    );
  const time = withDay(first);
  const others = all.filter((column) => !time.includes(column));
  if (others.length > 1) file.notify('No header names a title column, so every request is for one title.');
  return { time, title: others.length === 1 ? others[0] : undefined };
}
