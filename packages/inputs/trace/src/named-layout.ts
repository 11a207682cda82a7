import { columnWords, findColumn, secondsPerUnit, type Table, take } from '@rondocast/text';
import { type ColumnLayout, MEDIA_TYPE, readKey } from './layout.js';

const UNIT = '(?:[km]i?)?(?:bits?|bytes?|octets?|b)';
const TIME_UNIT = '(?: (?:in )?(?:[mµu]?s|m?secs?|(?:milli|micro)?seconds?))?';
const SUBJECT = '(?:(?:frame|pkt|packet|segment|sample|picture|coded|encoded|video) ?)?';

const SIZE = [
  new RegExp(`^${SUBJECT}sizes?(?: ?(?:in )?${UNIT})?$`),
  new RegExp(`^${SUBJECT}(?:[km]i?)?(?:bits|bytes|octets)(?: per frame)?$`),
  new RegExp(`^${SUBJECT}(?:length|len)(?: (?:in )?${UNIT})?$`),
  new RegExp(`\\b(?:sizes?|length) (?:in )?${UNIT}$`),
];
const TIME = [
  /^best effort timestamp time$/,
  /^(?:pkt )?pts time$/,
  /^(?:pkt )?dts time$/,
  new RegExp(`^(?:(?:frame|presentation|display) ?)?(?:time|time ?stamp|t|ts|seconds|ms)${TIME_UNIT}$`),
  new RegExp(`^[pd]ts${TIME_UNIT}$`),
];
const DURATION = [/^(?:pkt )?duration time$/, new RegExp(`^${SUBJECT}duration${TIME_UNIT}$`)];
const KEY = [
  /^(?:is )?(?:key|key ?frame|key flag|i ?frame|sync)$/,
  /^flags$/,
  /^(?:(?:frame|pict|picture|slice) ?)?type$/,
];
const MEDIA = [/^(?:media|codec|stream|track) type$/, /^(?:type|media|kind|stream|track)$/];
const OTHER = [/^(?:frame|index|no|n|nr|number|frame (?:no|nr|number|index|id)|packets)$|^psnr|^vqm|^ssim/];

/** Whether `names` head a trace. Of a comment or a phrase, most words must be names that traces use. */
export function isTraceHeader(names: readonly string[], loose: boolean): boolean {
  const known = names.filter(
    (name) => findColumn([name], [...SIZE, ...TIME, ...KEY, ...OTHER]) !== undefined,
  );
  if (findColumn(names, SIZE) !== undefined) return !loose || known.length > names.length / 2;
  // A header that accounts for every column and has no size is accepted, so that times are not read as sizes.
  return known.length === names.length && findColumn(names, TIME) !== undefined;
}

/** The layout that a header spells out, or nothing if it names no size. */
export function namedLayout(table: Table, header: readonly string[]): ColumnLayout | undefined {
  const size = findColumn(header, SIZE);
  if (size === undefined) return undefined;
  /** The first column with such a name in which most of the first rows pass `test`. */
  const find = (
    patterns: readonly RegExp[],
    test: (cell: string) => boolean,
    share = 0.5,
  ): number | undefined =>
    take(
      patterns.map((pattern) => findColumn(header, [pattern])),
      1,
      (column) =>
        column !== undefined &&
        table.sample.filter(({ cells }) => test(cells[column] ?? '')).length >=
          Math.max(1, share * table.sample.length),
    ).at(0);
  const hasDigit = (cell: string): boolean => /\p{Nd}/u.test(cell);
  const stamp = find(TIME, hasDigit, 0.25);
  const time = stamp ?? find(DURATION, hasDigit);
  const timeName = time === undefined ? '' : columnWords(header[time]);
  const ffprobe =
    findColumn(header, [/^(?:pkt size|codec type|pict type|stream index|(?:pkt )?[pd]ts time)$/]) !==
    undefined;
  return {
    format: ffprobe ? 'ffprobe' : 'table',
    size,
    bitsPerUnit: bitsPerUnit(header[size]) ?? (ffprobe ? 8 : undefined),
    time,
    secondsPerUnit: /(?:ts|stamp|duration) time$/.test(timeName) ? 1 : secondsPerUnit(timeName),
    clock: stamp === undefined ? 'durations' : undefined,
    key: find(KEY, (cell) => cell !== '' && !Number.isNaN(readKey(cell)), 0),
    media: find(MEDIA, (cell) => MEDIA_TYPE.test(cell)),
    stream: findColumn(header, [/^stream(?: index| id)?$/]),
    picture: ffprobe ? find([/^pict type$/, /^width$/], (cell) => cell !== '', 0) : undefined,
  };
}

function bitsPerUnit(name: string): number | undefined {
  const match = /(?:^|size| |frame)(?:([km])(i?))?(bit|byte|octet)s?(?: per frame)?$/.exec(columnWords(name));
  if (!match) return undefined;
  const [, prefix, binary, base] = match as (string | undefined)[];
  return (base === 'bit' ? 1 : 8) * (binary ? 1024 : 1000) ** (prefix ? 'km'.indexOf(prefix) + 1 : 0);
}
