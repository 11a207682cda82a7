import { INPUT_LIMITS } from '@rondocast/model';
import {
  type Bytes,
  isLongerThan,
  type Table,
  TextFile,
  type TextOptions,
  widthFault,
} from '@rondocast/text';
import { FetchCollector } from './access/fetches.js';
import type { Collector } from './collector.js';
import type { LogColumns } from './columns.js';
import { checkCounts, noteSilences } from './sanity-checks.js';
import { findRequests, type LogFormat } from './find-requests.js';
import { type LogTitle, RequestList, TOO_MANY_REQUESTS } from './request-list.js';
import { timeReader } from './time-reader.js';
import { ActionCollector } from './viewing/actions.js';
import type { LogViewings } from './viewing/viewing-list.js';
import { watchedCollector } from './viewing/watched.js';

/** Requests in time order. It is plain data, so it can be posted to a worker. */
export interface RequestLog {
  /** The name to give in errors. */
  readonly file?: string;
  /** What the file was recognised as. */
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

/** How to read a request log. */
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
  checkCounts(file, table, columns, clock);
  const requests = new RequestList(file);
  const collector = collectorFor(file, table, columns, requests, options);
  // A pause or a stop needs no position, so its row may end early.
  const least = columns.actions
    ? Math.max(columns.actions.viewer, columns.actions.action)
    : Math.max(table.width - 1, columns.title ?? 0);
  const needed = Math.max(least, ...columns.time) + 1;
  // When spaces separate the columns and the title comes last, a title of several words spills into extra
  // cells. Join them again.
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
  noteSilences(file, table, clock, times);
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
