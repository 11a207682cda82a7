import { isComment, type Row, type Table, take, type TextFile } from '@rondocast/text';
import type { LogColumns } from '../columns.js';

const FIELD = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const STAMP = /\[(\d[^\]]{15,40})\] +"/;
const REST = new RegExp(
  String.raw`^${FIELD} +(\d{3}|-) +\S+(?: +${FIELD} +${FIELD}(?: +"([\da-f.:]{3,})[",])?)?`,
  'i',
);

export const ACCESS_LOG_COLUMNS: LogColumns = { time: [0], fetch: { path: 1, status: 2, viewer: [3, 4, 5] } };

/**
 * The common and combined formats of Apache and nginx, with a virtual host in front or a forwarded address
 * behind. Nothing if the file is something else.
 */
export function accessLogTable(file: TextFile): Table | undefined {
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (const { line, text } of file.lines()) {
        if (isComment(text)) continue;
        const stamp = STAMP.exec(text);
        const rest = stamp && REST.exec(text.slice(stamp.index + stamp[0].length - 1));
        if (!stamp || !rest) {
          yield { line, cells: [], fault: 'the row is not in the common or combined log format' };
          continue;
        }
        const [, request, status, , agent = '', forwarded = ''] = rest;
        yield {
          line,
          cells: [stamp[1], request, status, text.slice(0, stamp.index).trim(), agent, forwarded],
        };
      }
    },
  };
  const sample = take(rows, 200);
  return sample.filter(({ fault }) => !fault).length > sample.length / 4
    ? { width: 6, sample, rows }
    : undefined;
}
