import type { Table } from './table.js';
import { quote, type TextFile } from './text-file.js';

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
/** The mark in 1,234 or 1.234 may be a decimal or stand between thousands. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
const LONGEST = 64;

/** A number in any common spelling, or NaN. A lone point or comma is read as the decimal mark. */
export function readNumber(cell: string): number {
  if (cell.length > LONGEST) return NaN;
  let text = cell;
  if (!PLAIN.test(text)) {
    text = text.normalize('NFKC').replace('−', '-');
    const thousands = AMBIGUOUS.test(text) ? undefined : GROUPED.exec(text)?.[1];
    text = (thousands ? text.replaceAll(thousands, '') : text).replace(',', '.');
    if (!PLAIN.test(text)) return NaN;
  }
  const value = Number(text);
  return Number.isFinite(value) ? value : NaN;
}

/**
 * Reads the numbers of one column. In a number such as 1,234 the mark could be a decimal or a thousands mark.
 * At the first of these, the rest of the column is searched for a number that shows which. `whole` says that
 * the column counts things, such as bytes.
 */
export function numberReader(
  file: TextFile,
  table: Table,
  column: number,
  whole = false,
): (cell: string) => number {
  let decimalMark: string | undefined;
  return (cell) => {
    if (!AMBIGUOUS.test(cell)) return readNumber(cell);
    decimalMark ??= table.separator ? settleDecimalMark(file, table, column, whole, cell) : '.';
    return readNumber(cell.includes(decimalMark) ? cell : cell.replace(/[.,]/, ''));
  };
}

function settleDecimalMark(
  file: TextFile,
  table: Table,
  column: number,
  whole: boolean,
  example: string,
): string {
  const other = (mark: string): string => (mark === '.' ? ',' : '.');
  const mark = example.includes('.') ? '.' : ',';
  let allEndInZeros = true;
  let hasBareHundreds = false;
  for (const { cells } of table.rows) {
    const cell = cells[column] ?? '';
    if (AMBIGUOUS.test(cell)) {
      allEndInZeros &&= cell.endsWith('000');
    } else if (/^\d{3}$/.test(cell)) {
      hasBareHundreds = true;
    } else if (/[.,]/.test(cell) && !Number.isNaN(readNumber(cell))) {
      const marks = cell.replace(/[^.,]/g, '');
      const last = marks[marks.length - 1];
      return marks.length > 1 && marks[0] === last ? other(last) : last;
    }
  }
  const thousands = hasBareHundreds || (whole && !allEndInZeros) || (mark === ',' && table.separator === ',');
  if (thousands || mark === ',' || whole) {
    const reading = thousands ? example.replace(mark, '') : readNumber(example);
    file.notify(`${quote(example)} could have a decimal mark or a thousands mark. It is read as ${reading}.`);
  }
  return thousands ? other(mark) : mark;
}
