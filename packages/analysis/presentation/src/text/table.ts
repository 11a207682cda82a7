import { printable } from '../printable.js';

export interface Column<Row> {
  readonly header: string;
  /** A second header line, for the unit. */
  readonly unit?: string;
  readonly align?: 'left' | 'right';
  cell(row: Row): string;
}

/** Lines of aligned text. Columns are right-aligned unless they say otherwise. */
export function table<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string[] {
  const heads = [columns.map(({ header }) => header)];
  if (columns.some(({ unit }) => unit)) heads.push(columns.map(({ unit }) => unit ?? ''));
  const body = rows.map((row) => columns.map((column) => printable(column.cell(row))));
  const widths = columns.map((_, index) =>
    [...heads, ...body].reduce((most, line) => Math.max(most, line[index].length), 0),
  );
  const pad = (cell: string, index: number): string =>
    columns[index].align === 'left' ? cell.padEnd(widths[index]) : cell.padStart(widths[index]);
  return [...heads, widths.map((width) => '-'.repeat(width)), ...body].map((line) =>
    line.map(pad).join('  ').trimEnd(),
  );
}

/** Labelled values, one a line. Those without a value are left out. */
export function fields(entries: Readonly<Record<string, string | undefined>>): string[] {
  const shown = Object.entries(entries).filter(([, value]) => value);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}
