import { durationReader, quote, type Table, type TextFile } from '@rondocast/text';
import type { Collector } from '../collector.js';
import type { RequestList } from '../request-list.js';
import { timeReader } from '../time-reader.js';
import type { WatchedColumns } from './columns.js';
import { STOP } from './viewing-list.js';

/** Makes a viewing of each row: it plays from where it began, for the time watched, and stops. */
export function watchedCollector(
  file: TextFile,
  table: Table,
  { watched, end, from, title }: WatchedColumns & { readonly title?: number },
  requests: RequestList,
): Collector {
  const readFrom = from === undefined ? undefined : durationReader(file, table, from);
  const readWatched = watched === undefined ? undefined : durationReader(file, table, watched);
  const endClock = end === undefined ? undefined : timeReader(file, table, [end]);
  return {
    add(time, row) {
      const at = (column = -1): string => row.cells[column] ?? '';
      const position = at(from) === '' ? 0 : (readFrom?.(at(from)) ?? 0);
      if (!(position >= 0)) return `${quote(at(from))} is not a position in the video`;
      if (at(watched ?? end) === '') return `the time ${endClock ? 'of the end' : 'watched'} is missing`;
      const stop = endClock?.read(row) ?? time + (readWatched?.(at(watched)) ?? NaN);
      if (typeof stop === 'string') return stop;
      if (stop >= time) {
        requests.act(requests.start(time, at(title), position, row.line), stop, STOP, row.line);
        return undefined;
      }
      return endClock
        ? `the viewing ends at ${quote(at(end))}, before it starts`
        : `${quote(at(watched))} is not a time watched, which must be 0 or more`;
    },
  };
}
