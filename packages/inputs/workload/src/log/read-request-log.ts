import { INPUT_LIMITS } from '@rondocast/model';
import {
  type Bytes,
  delimitedTable,
  isLongerThan,
  type JsonItem,
  jsonItems,
  recordTable,
  type Table,
  take,
  TextFile,
  type TextOptions,
  widthFault,
} from '@rondocast/text';
import { ACCESS_LOG_COLUMNS, accessLogTable } from './access/access-log.js';
import { FetchCollector } from './access/fetches.js';
import type { Collector } from './collector.js';
import { findLogColumns, isLogHeader, type LogColumns } from './columns.js';
import { type LogTitle, RequestList, TOO_MANY_REQUESTS } from './request-list.js';
import { timeReader } from './time-reader.js';
import { ActionCollector } from './viewing/actions.js';
import type { LogViewings } from './viewing/viewing-list.js';
import { watchedCollector } from './viewing/watched.js';

export type LogFormat = 'times' | 'table' | 'json' | 'access-log' | 'umass';

/** Requests in time order. It is plain data, so it can be posted to a worker. */
export interface RequestLog {
  /** The name to give in errors. */
  readonly file?: string;
  readonly format: LogFormat;
  /** Assumptions that the user should be told of. */
  readonly notices: readonly string[];
  /** Seconds. Plain times stand as given; dates and epoch times count from the first request. */
  readonly times: Float64Array;
  /** The epoch seconds of the first request. Absent for plain times. */
  readonly epoch?: number;
  /** For each request, an index into `titles`. */
  readonly titleIndexes: Uint32Array;
  /** The most requested first. A log that names none has one, whose name is empty. */
  readonly titles: readonly LogTitle[];
  /** Present for the kinds of log that say what each viewer did after its request. */
  readonly viewings?: LogViewings;
}

export interface LogOptions extends TextOptions {
  /** In an access log, a viewer leaves when its fetches of segments end. By default it watches to the end. */
  readonly timeWatched?: boolean;
}

/** Reads a request log in any format that it knows. Throws `InputError` with the line and the cause. */
export async function readRequestLog(bytes: Bytes, options: LogOptions = {}): Promise<RequestLog> {
  const file = await TextFile.open(bytes, options);
  const { format, table, columns } = findRequests(file);

  if (isLongerThan(file, table, INPUT_LIMITS.requests)) throw file.error(TOO_MANY_REQUESTS);
  const clock = timeReader(file, table, columns.time);
  const requests = new RequestList(file);
  const collector = collectorFor(file, table, columns, requests, options);
  // A pause or a stop needs no position, so its row may end early.
  const least = columns.actions
    ? Math.max(columns.actions.viewer, columns.actions.action)
    : Math.max(table.width - 1, columns.title ?? 0);
  const needed = Math.max(least, ...columns.time) + 1;
  // Where spaces part the columns, those of a last column's text part nothing.
  const spills = table.separator === ' ' && table.width > 1 && columns.title === needed - 1;
  for (const whole of table.rows) {
    const row =
      spills && whole.cells.length > needed
        ? { ...whole, cells: [...whole.cells.slice(0, needed - 1), whole.cells.slice(needed - 1).join(' ')] }
        : whole;
    const time = row.fault ?? widthFault(table, row, needed) ?? clock.read(row);
    const fault = typeof time === 'string' ? time : collector.add(time, row);
    if (fault !== undefined) file.reject(row.line, fault);
  }
  collector.finish?.();
  if (requests.length === 0) throw file.error('the log has no requests that can be read');
  const { times, titleIndexes, titles, viewings } = requests.sorted();
  const epoch = clock.absolute ? times[0] : undefined;
  if (epoch !== undefined) {
    for (const list of [times, viewings?.actionTimes])
      list?.forEach((time, at) => (list[at] = secondsSince(epoch, time)));
  }
  return {
    ...{ file: options.file, format, notices: file.notices, times, epoch, titleIndexes, titles },
    ...(viewings && { viewings: { ...viewings, skipBadRows: options.skipBadRows ?? false } }),
  };
}

/** Epoch seconds are held to about a quarter of a microsecond, so digits past microseconds are noise. */
export function secondsSince(first: number, time: number): number {
  return Math.round((time - first) * 1e6) / 1e6;
}

function collectorFor(
  file: TextFile,
  table: Table,
  { title, fetch, actions, watched }: LogColumns,
  requests: RequestList,
  { timeWatched = false }: LogOptions,
): Collector {
  if (fetch) return new FetchCollector(file, fetch, requests, timeWatched);
  if (actions) return new ActionCollector(file, table, { ...actions, title }, requests);
  if (watched) return watchedCollector(file, table, { ...watched, title }, requests);
  if (timeWatched)
    throw file.error(
      'the log has neither fetches of segments nor a column such as "watched", so it does not give the time watched',
    );
  return { add: (time, { cells }) => void requests.add(time, title === undefined ? '' : cells[title]) };
}

function findRequests(file: TextFile): { format: LogFormat; table: Table; columns: LogColumns } {
  const items = jsonItems(file);
  const accessLog = items ? undefined : accessLogTable(file);
  if (accessLog) return { format: 'access-log', table: accessLog, columns: ACCESS_LOG_COLUMNS };
  const table = items
    ? recordTable({ [Symbol.iterator]: () => listed(items) }, firstActions(file, items))
    : delimitedTable(file, isLogHeader);
  const [first] = table.sample;
  if (!first) throw file.error('the log has no requests');
  if (table.sample.every(({ fault }) => fault)) throw file.error(first.fault ?? '', first.line);
  const columns = findLogColumns(file, table);
  const plain = table.width === columns.time.length ? 'times' : 'table';
  return { format: items ? 'json' : columns.umass ? 'umass' : plain, table, columns };
}

function* listed(items: Iterable<JsonItem>): Generator<JsonItem> {
  for (const item of items) if (item.listed || item.fault) yield item;
}

/** A server that was upgraded appends actions to a log of bare requests, so their fields may first appear far down. */
function firstActions(file: TextFile, items: Iterable<JsonItem>): JsonItem[] {
  const first = take(file.lines(), 1, ({ text }) => text.includes('"action"')).at(0);
  const hasAction = ({ value }: JsonItem): boolean => value instanceof Object && 'action' in value;
  return first ? take(listed(items), 200, hasAction) : [];
}
