import { INPUT_LIMITS } from '@rondocast/model';
import { isValue, likelyData, splitFields } from './fields.js';
import { findHeader, type HeaderTest } from './header.js';
import { detectSeparator } from './separator.js';
import { type Row, SAMPLE_ROWS, type Table } from './table.js';
import { isComment, type Line, quote, take, type TextFile } from './text-file.js';

/** Bare separators, or a rule under a header. */
const EMPTY_ROW = /^[\s,;|"]*$|^(?=.*[-=]{3})[-=+|:\s]*$/;
const MISSING = /^(?:nan|n\/a|null|-?inf(?:inity)?|#.*)$/i;
const MOST_LINES_A_ROW = 50;

/**
 * Finds the table in a file of separated values: its separator, its header if `isHeader` accepts one, and the
 * line on which its rows begin. Lines above that are titles, and are named in a notice.
 */
export function delimitedTable(file: TextFile, isHeader: HeaderTest = () => false): Table {
  const lines = take(file.lines(), SAMPLE_ROWS, ({ text }) => !isComment(text) && !EMPTY_ROW.test(text));
  if (lines.length === 0) throw file.error('the file has no rows');
  if (/^\s*<[!?a-z]/i.test(lines[0].text)) throw file.error('the file is HTML or XML, not a table');
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0].text)?.[1];
  if (declared) lines.shift();
  const separator = declared ?? detectSeparator(lines.map(({ text }) => text));
  const padded = separator !== ' ' && isPadded(lines, separator);
  const split = (text: string): string[] | undefined => {
    const cells = splitFields(text, separator) ?? (separator === '\t' ? unquotedCells(text) : undefined);
    return padded ? cells?.filter(Boolean) : cells;
  };

  const head = [...joinQuoted(lines.values(), () => true, split)];
  const valued = likelyData(head.filter(({ cells }) => cells.some(isValue)));
  const width = commonest(valued.map(({ cells }) => filled(cells)).sort((a, b) => a - b)) ?? 1;
  const valueColumn = commonest(valued.map(({ cells }) => cells.findIndex(isValue))) ?? 0;
  const isData = ({ cells }: Row): boolean => isValue(cells[valueColumn] ?? '') && filled(cells) >= width;
  const header = findHeader(file, head, { width, isData, isHeader });

  // A first row that is damaged must not pass for a title.
  const resemblesData = ({ cells }: Row): boolean => {
    const lead = cells[valueColumn] ?? '';
    if (cells.length === 0 || isValue(lead)) return true;
    if (cells.filter(isValue).length > 1) return filled(cells) >= width - 1;
    return filled(cells) === width && (/^(?:-?\d|$)/.test(lead) || MISSING.test(lead));
  };
  const start = header ? header.lastLine + 1 : (head.find(resemblesData)?.line ?? 1);
  const titles = head.filter(({ line }) => line < (header?.line ?? start));
  if (titles.length > 0) {
    const more = titles.length > 1 ? ` and ${titles.length - 1} more above the table are` : ' is';
    file.notify(`Line ${titles[0].line} (${quote(titles[0].text.trim())})${more} taken for a title.`);
  }

  // A line that starts with # is not always a comment: a row may begin with a film's title such as "#1 hits".
  const isCommentLine = (text: string): boolean =>
    isComment(text) &&
    !(valueColumn > 0 && /^\S\S/.test(text) && isData({ line: 0, cells: split(text) ?? [] }));
  const wanted = ({ line, text }: Line): boolean =>
    line >= start &&
    (startsWithDigit(text) || !(isCommentLine(text) || EMPTY_ROW.test(text))) &&
    text !== header?.text;
  const rows = { [Symbol.iterator]: () => joinQuoted(file.lines(), wanted, split) };
  return { header: header?.names, width, separator, sample: take(rows, SAMPLE_ROWS), rows };
}

/**
 * Cuts lines into rows, joining the lines of a quoted cell that holds line ends. If a quote is not closed
 * within a few lines, only the line that opened it is reported as damaged.
 */
function* joinQuoted(
  lines: Iterator<Line>,
  wanted: (line: Line) => boolean,
  split: (text: string) => string[] | undefined,
): Generator<Line & Row> {
  const ahead: Line[] = [];
  const read = (): Line | undefined => lines.next().value as Line | undefined;
  for (let next = read(); next; next = ahead.shift() ?? read()) {
    if (!wanted(next)) continue;
    let { text } = next;
    let cells = split(text);
    for (let used = 0; !cells && used < MOST_LINES_A_ROW && text.length < INPUT_LIMITS.lineBytes; used++) {
      const more = ahead.at(used) ?? read();
      if (!more) break;
      ahead[used] = more;
      text += `\n${more.text}`;
      const afterQuote = /^(?:[^"]|"")*"(?!")(.?)/.exec(more.text.slice(0, 10_000))?.[1];
      if (afterQuote === undefined) continue;
      if (!/^[,;|\s]?$/.test(afterQuote)) break;
      cells = split(text);
      if (cells) ahead.splice(0, used + 1);
    }
    yield { line: next.line, text, cells: cells ?? [], fault: cells ? undefined : 'a quote is never closed' };
  }
}

/** Databases write tab-separated values with no quoting, so a quote that is still open at the next tab is text. */
function unquotedCells(text: string): string[] | undefined {
  return text.includes('\t', text.lastIndexOf('"')) ? text.split('\t').map((cell) => cell.trim()) : undefined;
}

function startsWithDigit(text: string): boolean {
  return text[0] >= '0' && text[0] <= '9';
}

function filled(cells: readonly string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** Whether runs of separators only line the columns up. A spreadsheet saves runs of tabs as runs of commas. */
function isPadded(lines: readonly Line[], separator: string): boolean {
  const rows = lines.map(({ text }) => splitFields(text, separator) ?? []);
  const data = likelyData(rows);
  const gappy = data.filter((cells) => cells.filter(Boolean).length < filled(cells));
  const width = commonest(data.map(filled)) ?? 0;
  const named = rows.some((cells) => cells.filter(Boolean).length >= width);
  return gappy.length > data.length / 2 && !named;
}

/** The most frequent value. In a tie, it is the one that reached that count last. */
function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number | undefined, number>();
  let best: number | undefined;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}
