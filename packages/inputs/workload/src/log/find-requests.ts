import {
  delimitedTable,
  isComment,
  type JsonItem,
  jsonItems,
  jsonRecords,
  type Line,
  quote,
  recordTable,
  type Table,
  take,
  type TextFile,
} from '@rondocast/text';
import { firstFetches, textLogTable } from './access/text-log.js';
import { findLogColumns, isLogHeader, type LogColumns, noteColumns } from './columns.js';
import { hasTimeColumn } from './time-columns.js';

/**
 * What a request log was recognised as: a bare list of times, a table, JSON, a web server's access log with
 * no header, or the UMass YouTube trace.
 */
export type LogFormat = 'times' | 'table' | 'json' | 'access-log' | 'umass';

interface LogTable {
  readonly format: LogFormat;
  readonly table: Table;
  readonly columns: LogColumns;
}

/** Detects the format and the columns of a log, and adds a notice of which columns it took. */
export function findRequests(file: TextFile): LogTable {
  const items = jsonItems(file);
  const lines = items || hasHeader(file) ? undefined : textLogTable(() => file.lines());
  if (lines) return accessLog(file, lines);
  const records = items && jsonRecords(items);
  const table = records
    ? recordTable(records, firstActions(file, records))
    : delimitedTable(file, isLogHeader);
  const [first] = table.sample;
  if (!first) throw file.error('the log has no requests');
  if (!items && !table.header) requireTimeInAccessLog(file, table);
  if (table.sample.every(({ fault }) => fault)) throw file.error(first.fault ?? '', first.line);
  const wrapped = wrappedLines(table);
  if (wrapped) return accessLog(file, wrapped);
  const columns = findLogColumns(file, table);
  noteColumns(file, table, columns);
  const plain = table.width === columns.time.length ? 'times' : 'table';
  return { format: items ? 'json' : columns.umass ? 'umass' : plain, table, columns };
}

/** The fields of an access log have no names, so the notice shows what was taken from its first line. */
function accessLog(file: TextFile, table: Table): LogTable {
  const columns = findLogColumns(file, table);
  const row = table.sample.find(({ fault }) => !fault);
  if (row && columns.fetch) {
    const { path, status, client } = columns.fetch;
    const taken = { time: columns.time[0], client: client.find((column) => row.cells[column]), path, status };
    const parts = Object.entries(taken).map(([role, column]) =>
      column === undefined ? `no ${role}` : `the ${role} ${quote(row.cells[column])}`,
    );
    file.notify(`Reading an access log. Line ${row.line} has ${parts.join(', ')}.`);
  }
  return { format: 'access-log', table, columns };
}

/**
 * An access log in an unusual format of time can still be read as a table, if one of its columns is clearly the
 * time. Otherwise the table reader would blame the wrong thing, or take the status for the time.
 */
function requireTimeInAccessLog(file: TextFile, table: Table): void {
  if (hasTimeColumn(table)) return;
  const fetch = firstFetches(file.lines()).at(0);
  if (!fetch) return;
  const fix = 'write times as 2024-01-31T20:00:00Z, or add a header with a column named "time"';
  throw file.error(
    `this looks like an access log, but its time is missing or in an unknown format; ${fix}`,
    fetch.line,
  );
}

function hasHeader(file: TextFile): boolean {
  const head = take(file.lines(), 10).map(({ text }) => text);
  const isNames = (text: string): boolean =>
    !isComment(text) &&
    !/\d\d:\d\d|\d{5}|\d\.\d/.test(text) &&
    isLogHeader(text.split(/[,;|\t]/.test(text) ? /[,;|\t]/ : ' '), !/[,;|\t]/.test(text));
  return head.some((text) => /^#fields:/i.test(text)) || head.slice(0, 5).some(isNames);
}

/** A log collector may keep each line of an access log whole, in one field of a record of its own. */
function wrappedLines(table: Table): Table | undefined {
  const isLine = (cell: string): boolean => /[\s"]GET\b.*\//.test(cell) && /\d\d:\d\d|\d{10}/.test(cell);
  const column = table.sample.map(({ cells }) => cells.findIndex(isLine)).find((index) => index >= 0);
  if (column === undefined || !table.header) return undefined;
  return textLogTable(function* (): Generator<Line> {
    for (const { line, cells, fault } of table.rows) yield { line, text: fault ?? cells[column] ?? '' };
  });
}

/** A server that was upgraded appends actions to a log of bare requests, so their fields may first appear far down. */
function firstActions(file: TextFile, records: Iterable<JsonItem>): JsonItem[] {
  const hasAction = ({ value }: JsonItem): boolean => value instanceof Object && 'action' in value;
  const mentioned = take(file.lines(), 1, ({ text }) => text.includes('"action"')).length > 0;
  return mentioned ? take(records, 200, hasAction) : [];
}
