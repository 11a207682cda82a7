import { columnWords, findColumn, readNumber, type Table, type TextFile } from '@rondocast/text';
import { readDate } from '../dates.js';

/** The columns of a log with a row for each thing that a viewer does. */
export interface ActionColumns {
  readonly viewer: number;
  readonly action: number;
  readonly position?: number;
}

/** The columns of a log with one row a viewing. It has the time watched, or else the time of the end. */
export interface WatchedColumns {
  readonly watched?: number;
  readonly end?: number;
  readonly from?: number;
}

/** `continue` plays on from where the viewer paused, if the log has no positions. */
export type ActionWord = 'play' | 'seek' | 'continue' | 'pause' | 'stop';

const WORDS: [RegExp, ActionWord][] = [
  [/^(?:play|playing|start|started)$/, 'play'],
  [/^(?:seek|seeked|jump)$/, 'seek'],
  [/^(?:resume|resumed|unpause)$/, 'continue'],
  [/^(?:pause|paused)$/, 'pause'],
  [/^(?:stop|stopped|end|ended)$/, 'stop'],
];

/** Media servers put a word in front, as in `media.play` and `PlaybackStop`. */
export function readAction(cell: string): ActionWord | undefined {
  const word = columnWords(cell).replace(/^(?:(?:media|video|player) ?)?(?:playback ?)?/, '');
  return WORDS.find(([pattern]) => pattern.test(word))?.[1];
}

const UNIT =
  '(?:[mµu]?s|m?secs?|(?:milli)?seconds?|millis|mins?|minutes|h|hours|ticks|(?:hh? )?mm? ss?|hh? mm?)';
/** The name may follow that of the record which holds it, and may have a unit on either side. */
const named = (names: string): RegExp => new RegExp(`^(?:${UNIT} )?(?:${names})(?: (?:in )?${UNIT})?$`);

export const ACTION = [/^(?:\w+ )?action$/, /^(?:(?:player|playback) )?event(?: (?:type|name))?$/, /^type$/];
export const VIEWER = [
  /^(?:\w+ )?(?:viewer|viewing|session)(?: ?(?:id|key|name))?$/,
  /^(?:user|client|player|device|account|profile|subscriber)(?: ?(?:id|name))?$/,
  /^(?:(?:client|remote) )?(?:ip|addr|address)$/,
];
export const POSITION = [
  named(String.raw`(?:\w+ )?(?:position|pos|playhead)`),
  named('(?:(?:view|media|video) )?offset|(?:media|video|current) time'),
];
export const WATCHED = [
  named('(?:time |duration )?(?:watched|viewed|played)(?: time| duration| for)?'),
  named('(?:watch|watching|view|viewing|session) ?(?:time|duration|length)|play(?:back)? ?duration'),
  new RegExp(`^(?:watch|view|viewing|play) ${UNIT}$`),
  named('duration'),
];
const END = [/^(?:end|ended|stop|stopped|finished)(?: ?(?:at|time|timestamp|date))?$/];
const FROM = [
  named(
    '(?:start|starting|resume|begin|initial) ?(?:position|pos|offset|point)|(?:(?:started|resumed?) )?from',
  ),
  named('position|pos|offset'),
  named('start|began|begin'),
];

/**
 * The columns of a log of actions, or nothing for another kind of log. When the names leave doubt, the first
 * action must be a known one, which rules out a column of HTTP methods, for example.
 */
export function findActionColumns(
  file: TextFile,
  table: Table,
  taken: readonly number[],
): ActionColumns | undefined {
  const header = namesLeft(table, taken);
  const [action, viewer, position] = [ACTION, VIEWER, POSITION].map((names) => findColumn(header, names));
  if (action === undefined) return undefined;
  if (viewer !== undefined && position !== undefined && columnWords(header[action]) !== 'type') {
    return { viewer, action, position };
  }
  const first = table.sample.find(({ cells }) => cells[action]);
  if (!first || !readAction(first.cells[action])) return undefined;
  if (viewer !== undefined) return { viewer, action, position };
  if (
    position === undefined &&
    table.sample.every(({ cells }) => readAction(cells[action] ?? '') !== 'stop')
  ) {
    return undefined;
  }
  throw file.error(
    'a log of actions needs a column named "viewer", to tell whose each action is',
    first.line,
  );
}

/** Nothing unless a column says how long each viewing lasted. */
export function findWatchedColumns(table: Table, taken: readonly number[]): WatchedColumns | undefined {
  const cellsOf = (column: number): string[] => table.sample.map(({ cells }) => cells[column] ?? '');
  // A column named "Watched" may hold check marks, dates or percentages instead of lengths of time.
  const isMark = (cell: string): boolean => /^(?:[01]|\D*)$/.test(cell);
  const isLength = (column: number): boolean =>
    !cellsOf(column).every(isMark) && !cellsOf(column).some((cell) => readDate(cell) ?? cell.endsWith('%'));
  const header = namesLeft(table, taken).map((name) => (name.includes('%') ? '' : name));
  const matching = (patterns: RegExp[], test: (column: number) => boolean): number | undefined =>
    findColumn(
      header.map((name, column) => (findColumn([name], patterns) === 0 && test(column) ? name : '')),
      patterns,
    );
  const isLater = (column: number): boolean =>
    cellsOf(column).some((cell) => readDate(cell) ?? readNumber(cell) > 1);
  // A column named just "duration" may be the film's length, so a column with the time of the end is
  // preferred to it.
  const stated = matching(WATCHED.slice(0, -1), isLength);
  const end = stated === undefined && taken.length > 0 ? matching(END, isLater) : undefined;
  const watched = end === undefined ? (stated ?? matching(WATCHED, isLength)) : undefined;
  if (watched === undefined && end === undefined) return undefined;
  const from = matching(FROM, (column) => !cellsOf(column).some(readDate));
  // When another column gives the time, "start" and "end" are more likely to be positions in the video.
  if (end !== undefined && from !== undefined && /^(?:start|begin|from)$/.test(columnWords(header[from]))) {
    return undefined;
  }
  return { watched, end, from };
}

function namesLeft({ header = [] }: Table, taken: readonly number[]): string[] {
  return header.map((name, column) => (taken.includes(column) ? '' : name));
}
