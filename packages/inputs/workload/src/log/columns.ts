import { findColumn, quote, type Table, type TextFile } from '@rondocast/text';
import { CLIENT, type FetchColumns, findFetchColumns, PATH } from './access/columns.js';
import { findTimeColumns, mostly, TIME } from './time-columns.js';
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

/** Which column of a log holds what. At most one of `fetch`, `actions` and `watched` is present. */
export interface LogColumns {
  /** One column, or those of a date and of its time of day. */
  readonly time: readonly number[];
  readonly title?: number;
  readonly fetch?: FetchColumns;
  readonly actions?: ActionColumns;
  readonly watched?: WatchedColumns;
  readonly umass?: boolean;
}

const TITLE = [
  /^(?:(?:video|movie|film|content|full) )?title$/,
  /^(?:title|video|movie|film|content|asset|media|programme|program|item|object|file) ?(?:name)?$/,
  /^(?:title|video|movie|film|content|asset|media|programme|program|item|object|file) ?id$/,
  /^(?:name|stream|channel)$/,
  /^(?!user|page|job)\w+ title$/,
];
const KNOWN = [
  ...[TIME, TITLE, PATH, CLIENT, ACTION, VIEWER, POSITION, WATCHED].flat(),
  /^(?:cs|sc|s) |^(?:status|method|server|id)$/,
];

/** Whether `names` head a log. Of a comment or a phrase, at least half the words must be names that logs use. */
export function isLogHeader(names: readonly string[], loose: boolean): boolean {
  const known = names.filter((name) => findColumn([name], KNOWN) !== undefined).length;
  if (findColumn(names, TIME) !== undefined) return !loose || known >= names.length / 2;
  // The time can still be found by what it holds.
  return !loose && names.length > (known > 0 ? 1 : 2);
}

export function findLogColumns(file: TextFile, table: Table): LogColumns {
  const { header = [], width } = table;
  const isAddress = (cell: string): boolean => /^\d{1,3}(?:\.\d{1,3}){3}$/.test(cell);
  const hasAddresses = width >= 5 && mostly(table, 1, isAddress) && mostly(table, 2, isAddress);
  const named = findColumn(header, TITLE);
  const fetch = findFetchColumns(table, named);
  if (!table.header && !fetch && hasAddresses) return { time: [0], title: 4, umass: true };
  const time = findTimeColumns(file, table, fetch !== undefined);
  const title = named ?? findColumn(header, PATH);
  const actions = findActionColumns(file, table, time);
  // A proxy's log may have a column of actions too, such as "allow".
  if (actions && (fetch?.status ?? fetch?.method) === undefined) return { time, title, actions };
  if (fetch) return { time, fetch };
  const watched = findWatchedColumns(table, time);
  if (title !== undefined || watched || findColumn(header, TIME) !== undefined)
    return { time, title, watched };

  const others = Array.from({ length: Math.min(width, 100) }, (_, column) => column).filter(
    (column) => !time.includes(column),
  );
  if (others.length > 1) file.notify('No header names a title column, so every request is for one title.');
  return { time, title: others.length === 1 ? others[0] : undefined };
}

/** Says which columns were taken, unless their own names leave no doubt and there are no others. */
export function noteColumns(file: TextFile, { header, width }: Table, columns: LogColumns): void {
  const { time, title, fetch, actions, watched } = columns;
  const roles = Object.entries({
    time,
    title,
    ...fetch,
    ...actions,
    'time watched': watched?.watched,
    end: watched?.end,
    'start position': watched?.from,
  })
    .map(([role, taken]) => ({ role, taken: [taken ?? []].flat() }))
    .filter(({ taken }) => taken.length > 0);
  const obvious = roles.every(({ role, taken }) => header?.[taken[0]]?.toLowerCase() === role);
  if (width === 1 || (obvious && roles.length >= width)) return;
  const nameOf = (column: number): string =>
    header?.[column] ? quote(header[column].trim()) : `column ${column + 1}`;
  const parts = roles.map(({ role, taken }) => `${role} from ${taken.map(nameOf).join(' and ')}`);
  file.notify(`Reading the ${parts.join(', ')}.`);
}
