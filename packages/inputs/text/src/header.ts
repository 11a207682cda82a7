import { isValue, splitFields } from './fields.js';
import { detectSeparator } from './separator.js';
import type { Row } from './table.js';
import { isComment, type Line, type TextFile } from './text-file.js';

/** Whether `names` head a table. `loose` names are the words of a comment or a phrase, which may be only a title. */
export type HeaderTest = (names: readonly string[], loose: boolean) => boolean;

interface Shape {
  readonly width: number;
  readonly isData: (row: Row) => boolean;
  readonly isHeader: HeaderTest;
}

export interface Header extends Line {
  readonly names: readonly string[];
  /** Later than `line` when a row of units follows. */
  readonly lastLine: number;
}

const UNIT = /^[([]?(?:[mµu]?s|secs?|seconds|min|[km]?(?:b|bits?|bytes?)|db|utc|units?|-+)?[)\]]?$/i;
/**
 * An export may put details such as its date above the header, and they can look like data. Up to this many
 * such rows are passed over.
 */
const MOST_DETAIL_ROWS = 5;
const MOST_HEADER_LENGTH = 20_000;

/** The line that names the columns. `head` is the first lines that are not comments, cut into cells. */
export function findHeader(file: TextFile, head: readonly (Line & Row)[], shape: Shape): Header | undefined {
  const rows = new Map(head.map((row) => [row.line, row]));
  const end = head.at(-1)?.line ?? 0;
  let header: Header | undefined;
  let dataRows = 0;
  for (const { line, text } of file.lines()) {
    if (line > end) break;
    const row = rows.get(line);
    if (row && shape.isData(row)) {
      if (header || ++dataRows > MOST_DETAIL_ROWS) break;
    } else if (row && header && line === header.lastLine + 1 && isUnits(row.cells)) {
      const names = header.names.map((name, column) => `${name} ${row.cells[column] ?? ''}`);
      header = { ...header, names, lastLine: line };
    } else if (row ? !row.cells.some(isValue) : dataRows === 0 && !(header && rows.has(header.line))) {
      const names = text.length < MOST_HEADER_LENGTH ? namesIn(text, row?.cells, shape) : undefined;
      if (names) header = { line, lastLine: line, text, names };
    }
  }
  return header;
}

/** Units are known ones, or any words in brackets. */
function isUnits(cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every((cell) => UNIT.test(cell) || /^[([][^\d]*[)\]]$/.test(cell));
}

/**
 * The column names in a line, if it is a header. Several ways to split it are tried, since a header is often
 * spaced by hand and differently from its rows.
 */
function namesIn(
  text: string,
  cells: readonly string[] | undefined,
  shape: Shape,
): readonly string[] | undefined {
  const comment = isComment(text);
  const bare = comment ? text.replace(/^[\s#/%]+(?:fields:)?/i, '') : text;
  const separator = detectSeparator([bare]);
  const words = bare.match(/[^\s([]+(?: no\.)?(?:\s?[([][^)\]]{0,20}[)\]])?/gi) ?? [];
  const ways: [names: readonly string[] | undefined, loose: boolean][] = [
    [separator === ' ' ? undefined : (cells ?? splitFields(bare, separator)), comment],
    [bare.trim().split(/\t\s*| {2}\s*/), comment && shape.width > 1],
    [words.length > shape.width ? joinDateAndTime(words) : words, true],
  ];
  // A W3C log says outright that this line names its fields.
  const declared = /^#fields:/i.test(text);
  const fits = ([names, loose]: (typeof ways)[number]): boolean =>
    names !== undefined && names.length >= shape.width && shape.isHeader(names, loose && !declared);
  return ways.find(fits)?.[0];
}

/** Between spaces, a date and its time of day make one cell, so their two names must make one too. */
function joinDateAndTime(words: readonly string[]): readonly string[] {
  const at = words.findIndex((word, index) => /^date time$/i.test(`${word} ${words[index + 1]}`));
  return at < 0 ? words : words.toSpliced(at, 2, 'date time');
}
