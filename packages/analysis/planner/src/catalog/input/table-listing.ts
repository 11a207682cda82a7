import { InputError } from '@rondocast/model';
import { delimitedTable, quote, type Table, type TextFile, widthFault } from '@rondocast/text';
import { type Columns, findColumns } from './columns.js';
import { noteOddLengths } from './lengths.js';
import { type ListedTitle, type Listing, MOST_TITLES, TOO_MANY_TITLES } from './listing.js';
import { titleReader } from './title-reader.js';

const NO_HEADER =
  'the table needs a header with a "title" or "file" column, and then any of length, bitrate, views and rate';
const ROLES = {
  name: 'title',
  file: 'file',
  length: 'length',
  bitsPerSecond: 'bit rate',
  requestRate: 'request rate',
  popularity: 'popularity',
};

function isHeader(names: readonly string[], loose: boolean): boolean {
  const columns = findColumns(names);
  const found = Object.values(columns).filter((column) => column !== undefined);
  return (columns.name ?? columns.file) !== undefined && (found.length > 1 || (!loose && names.length === 1));
}

/** A listing from a table with one title a row. */
export function tableListing(
  file: TextFile,
  name?: string,
  table: Table = delimitedTable(file, isHeader),
): Listing {
  const { header } = table;
  if (!header) throw file.error(NO_HEADER, table.sample.at(0)?.line);
  const columns = findColumns(header);
  noteColumns(file, header, columns);
  const read = titleReader(file, table, columns);
  const names = new Map<string, number>();
  const leftOut = new RowCount();
  const renamed = new RowCount();
  const titles: ListedTitle[] = [];
  for (const whole of table.rows) {
    // A table of one column has no separator, so a title that was split at its spaces is joined again.
    const row = header.length === 1 ? { ...whole, cells: [whole.cells.join(' ')] } : whole;
    if (/^(grand )?(totals?|sum):?$/i.test(row.cells[0] ?? '')) {
      file.notify(`Line ${row.line} is taken for a total, not a title.`);
      continue;
    }
    try {
      const fault = row.fault ?? widthFault(table, row, 1);
      if (fault) throw new InputError(fault);
      const title = read(row.cells, { file: name, line: row.line });
      if (typeof title === 'string') {
        leftOut.add(`line ${row.line}: ${title}`);
        continue;
      }
      const own = title.name && uniqueName(names, title.name, row.cells[columns.year ?? -1]);
      if (own !== title.name) renamed.add(`line ${row.line}, which becomes ${quote(own ?? '')}`);
      titles.push({ ...title, name: own });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      file.reject(row.line, error.reason);
    }
    if (titles.length > MOST_TITLES) throw file.error(TOO_MANY_TITLES);
  }
  if (titles.length === 0) {
    throw file.error(
      `the table has no titles${leftOut.count > 0 ? `; it has ${leftOut.describe('that cannot be played')}` : ''}`,
    );
  }
  if (leftOut.count > 0) file.notify(`Left out ${leftOut.describe('that cannot be played')}.`);
  if (renamed.count > 0) file.notify(`Kept ${renamed.describe('with the name of an earlier title')}.`);
  noteOddLengths(file, titles);
  return { titles, limits: {}, notices: file.notices };
}

/** Counts rows of one kind, and remembers the first. */
class RowCount {
  count = 0;
  #first = '';

  add(where: string): void {
    if (this.count++ === 0) this.#first = where;
  }

  describe(kind: string): string {
    return this.count === 1
      ? `1 row ${kind}, on ${this.#first}`
      : `${this.count} rows ${kind}, the first on ${this.#first}`;
  }
}

/** A remake shares its name with the first film, so it gets its year or else a number. `uses` counts the names so far. */
function uniqueName(uses: Map<string, number>, name: string, date = ''): string {
  const year = /\b\d{4}\b/.exec(date)?.[0];
  let own = uses.has(name) && year ? `${name} (${year})` : name;
  while (uses.has(own)) {
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    own = `${name} (${count})`;
  }
  uses.set(own, 1);
  return own;
}

/** Says which columns were taken, if some were not. */
function noteColumns(file: TextFile, header: readonly string[], columns: Columns): void {
  const parts = Object.entries(ROLES).flatMap(([key, role]) => {
    const column = columns[key as keyof Columns];
    return column === undefined ? [] : `${role} from ${quote(header[column].trim())}`;
  });
  if (parts.length < header.filter(Boolean).length) file.notify(`Reading the ${parts.join(', ')}.`);
}
