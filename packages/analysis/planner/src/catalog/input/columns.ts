import { InputError, parseBitRate, parseRequestRate } from '@rondocast/model';
import { columnWords, findColumn, quote } from '@rondocast/text';

const COUNTED = '(requests?|views?|viewings?|plays?|hits?|sessions?|viewers?)';
const PERIODS: [RegExp, number][] = [
  [/\b(s|sec|second)$/, 1],
  [/\b(min|minute)$/, 60],
  [/\b(h|hr|hour)$|^hourly\b/, 3600],
  [/\b(d|day)$|^daily\b/, 86_400],
  [/\bweek$|^weekly\b/, 7 * 86_400],
  [/\bmonth$|^monthly\b/, 30 * 86_400],
];

const NAMES = {
  name: [
    /^(title|name)$/,
    /^(title|film|movie|video|asset|item|primary|full) ?(name|title)$/,
    /^(original|english|display|sort) ?(name|title)$/,
    /^(film|movie|asset|id|\w+ id)$/,
  ],
  file: [/^(file|path|file ?name|file ?path)$/],
  length: [
    /^(length|duration|run ?time|running time)(\b|min|sec|ms$|ticks)/,
    /^(minutes|mins|seconds)$/,
    /^(film|movie|video|media) (length|duration|run ?time)\b/,
  ],
  bitsPerSecond: [/^((mean|average|avg|video) )?bit ?rate\b/, /^[km](bps|b s|bit s)$/],
  requestRate: [
    /^(request )?rate\b/,
    new RegExp(`^${COUNTED} (per |an? )?(s|sec|second|min|minute|h|hr|hour|d|day|week|month)$`),
    new RegExp(`^(hourly|daily|weekly|monthly) ${COUNTED}$`),
  ],
  popularity: [
    /^(popularity|weight|share)\b/,
    new RegExp(`^(total )?${COUNTED}\\b`),
    /^count$/,
    /\b(play|view) ?count$/,
    /^(num ?|imdb )?votes$|^vote count$/,
  ],
  kind: [/^((title|media|item|content) ?)?(type|kind)$/],
  year: [/^((start|release|production) ?)?year$/, /^(release|premiere) date$/],
};

export type Columns = Partial<Record<keyof typeof NAMES, number>>;

/** Which column holds what. The others are ignored. */
export function findColumns(header: readonly string[]): Columns {
  const columns: Columns = {};
  for (const [key, patterns] of Object.entries(NAMES))
    columns[key as keyof Columns] = findColumn(header, patterns);
  if (columns.requestRate !== undefined) columns.popularity = undefined;
  return columns;
}

/** Turns a cell into bits a second or requests a second. `bare` is its value if it is only a number. */
type Quantity = (cell: string, bare: number, heading: string) => number;

/** `1,5 h` is `1.5 h`. Three digits after the comma could be thousands, and stay an error. */
const withPoint = (cell: string): string => cell.normalize('NFKC').replace(/^(\d+),(?!\d{3}\b)/, '$1.');

export const QUANTITIES: Record<'bitsPerSecond' | 'requestRate' | 'popularity', Quantity> = {
  bitsPerSecond(cell, bare, heading) {
    if (Number.isNaN(bare)) return parseBitRate(withPoint(cell));
    // In a heading that is all capitals, a B says nothing about bytes.
    const words = columnWords(/[a-z]/.test(heading) ? heading : heading.toLowerCase());
    const unit = /\b([kmg]?)(bps|b s|bits?( s)?)$/.exec(words)?.[1];
    // No video runs at 6 kb/s, so the mark in 6.000 stands between thousands.
    if (unit === 'k' && /^[1-9]\d?[.,]\d{3}$/.test(cell)) return 1000 * Number(cell.replace(/\D/, ''));
    if (unit !== undefined) return parseBitRate(`${bare}${unit}bps`);
    if (bare >= 100_000) return bare;
    throw new InputError(`${quote(cell)} needs a unit, as in 4Mb/s or the heading "Bitrate (kb/s)"`);
  },
  requestRate(cell, bare, heading) {
    if (Number.isNaN(bare)) return parseRequestRate(withPoint(cell));
    const period = PERIODS.find(([pattern]) => pattern.test(columnWords(heading)))?.[1];
    if (period) return bare / period;
    throw new InputError(`${quote(cell)} needs a unit, as in 60/h or the heading "Requests per hour"`);
  },
  popularity(cell, bare) {
    if (Number.isNaN(bare)) throw new InputError(`${quote(cell)} is not a number`);
    return bare;
  },
};
