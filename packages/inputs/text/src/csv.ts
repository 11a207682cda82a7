/** The content of one cell. Null and undefined give an empty cell. */
export type CsvValue = string | number | boolean | null | undefined;

/**
 * One row of CSV with its line end. Text that a spreadsheet would run as a formula gets an apostrophe in front.
 * Numbers are left as they are, so pass a negative one as a number.
 */
export function csvLine(values: readonly CsvValue[]): string {
  const line = values.map(csvCell).join(',');
  return line === '' ? '""\n' : `${line}\n`;
}

/** A whole CSV file, the header being the first of `rows`. */
export function formatCsv(rows: Iterable<readonly CsvValue[]>): string {
  return Array.from(rows, csvLine).join('');
}

/** A CSV file with one row a record, under every key that any of them has. A nested value goes in as JSON. */
export function recordsCsv(records: readonly object[]): string {
  const rows = records.map((record) => new Map<string, unknown>(Object.entries(record)));
  const keys = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  const flat = (value: unknown): CsvValue =>
    value instanceof Object ? JSON.stringify(value) : (value as CsvValue);
  return formatCsv([keys, ...rows.map((row) => keys.map((key) => flat(row.get(key))))]);
}

function csvCell(value: CsvValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  const inert = /^(?:\s*[-=+@＝＋－＠]|[\t\r])/.test(value) ? `'${value}` : value;
  // Spreadsheets in many countries split at semicolons, which would start a new cell and so a new formula.
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
