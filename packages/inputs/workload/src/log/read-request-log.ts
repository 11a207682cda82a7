import { INPUT_LIMITS } from '@rondocast/model';
import {
  type Bytes,
  delimitedTable,
  isLongerThan,
  type JsonItem,
  jsonItems,
  recordTable,
  type Table,
  TextFile,
  type TextOptions,
  widthFault,
} from '@rondocast/text';
import { ACCESS_LOG_COLUMNS, accessLogTable } from './access-log.js';
import { findLogColumns, isLogHeader, type LogColumns } from './columns.js';
import { type LogTitle, RequestList, TOO_MANY_REQUESTS } from './request-list.js';
import { timeReader } from './time-reader.js';
import { Viewings } from './viewings.js';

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
}

/** Reads a request log in any format that it knows. Throws `InputError` with the line and the cause. */
export async function readRequestLog(bytes: Bytes, options: TextOptions = {}): Promise<RequestLog> {
  const file = await TextFile.open(bytes, options);
  const { format, table, columns } = findRequests(file);

  if (isLongerThan(file, table, INPUT_LIMITS.requests)) throw file.error(TOO_MANY_REQUESTS);
  const clock = timeReader(file, table, columns.time);
  const requests = new RequestList(file);
  const viewings = columns.fetch && new Viewings(columns.fetch);
  const needed = Math.max(table.width - 1, ...columns.time, columns.title ?? 0) + 1;
  // Where spaces part the columns, those of a last column's text part nothing.
  const spills = table.separator === ' ' && table.width > 1 && columns.title === needed - 1;
  for (const row of table.rows) {
    const cells =
      spills && row.cells.length > needed
        ? [...row.cells.slice(0, needed - 1), row.cells.slice(needed - 1).join(' ')]
        : row.cells;
    const time = row.fault ?? widthFault(table, { ...row, cells }, needed) ?? clock.read(row);
    if (typeof time === 'string') file.reject(row.line, time);
    else if (viewings) viewings.add(time, cells);
    else requests.add(time, columns.title === undefined ? '' : cells[columns.title]);
  }
  viewings?.finish(file, requests);
  if (requests.length === 0) throw file.error('the log has no requests that can be read');
  const { times, titleIndexes, titles } = requests.sorted();
  const epoch = clock.absolute ? times[0] : undefined;
  if (epoch !== undefined) countFromFirst(times);
  return { file: options.file, format, notices: file.notices, times, epoch, titleIndexes, titles };
}

/** Epoch seconds are held to about a quarter of a microsecond, so digits past microseconds are noise. */
export function countFromFirst(times: Float64Array): void {
  const [first] = times;
  times.forEach((time, at) => (times[at] = Math.round((time - first) * 1e6) / 1e6));
}

function findRequests(file: TextFile): { format: LogFormat; table: Table; columns: LogColumns } {
  const items = jsonItems(file);
  const accessLog = items ? undefined : accessLogTable(file);
  if (accessLog) return { format: 'access-log', table: accessLog, columns: ACCESS_LOG_COLUMNS };
  const table = items
    ? recordTable({ [Symbol.iterator]: () => listed(items) })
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
