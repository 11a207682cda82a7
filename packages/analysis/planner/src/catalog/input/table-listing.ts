import { InputError } from '@rondocast/model';
import { delimitedTable, numberReader, quote, type Row, type TextFile, widthFault } from '@rondocast/text';
import { type Columns, findColumns, QUANTITIES } from './columns.js';
import { type ListedTitle, type Listing, MOST_TITLES, TOO_MANY_TITLES } from './listing.js';

const NO_HEADER =
  'the table needs a header with a "title" or "file" column, and then any of length, bitrate, views and rate';
/** Seconds. A catalogue whose titles are all shorter may have been written in minutes. */
const SUSPECT_LENGTH = 300;

function isHeader(names: readonly string[], loose: boolean): boolean {
  const columns = findColumns(names);
  const found = Object.values(columns).filter((column) => column !== undefined);
  return (columns.name ?? columns.file) !== undefined && (found.length > 1 || (!loose && names.length === 1));
}

/** A listing from a table with one title a row. */
export function tableListing(file: TextFile, name?: string): Listing {
  const table = delimitedTable(file, isHeader);
  const { header } = table;
  if (!header) throw file.error(NO_HEADER, table.sample.at(0)?.line);
  const columns = findColumns(header);
  const numbers = header.map((_, column) => numberReader(file, table, column, column === columns.popularity));

  const read = ({ line, cells }: Row): ListedTitle => {
    const cellOf = (key: keyof Columns): string | undefined => cells[columns[key] ?? -1] || undefined;
    const quantity = (key: keyof typeof QUANTITIES): number | undefined => {
      const [cell, column] = [cellOf(key), columns[key]];
      if (cell === undefined || column === undefined) return undefined;
      const bare = numbers[column](key === 'popularity' ? cell.replace(/\s*%$/, '') : cell);
      const mayBeZero = key === 'popularity' || key === 'requestRate';
      const value = bare < 0 ? bare : QUANTITIES[key](cell, bare, header[column]);
      if (value > 0 || (value === 0 && mayBeZero)) return value;
      throw new InputError(
        `${header[column]} must be ${mayBeZero ? '0 or more' : 'above 0'}, not ${quote(cell)}`,
      );
    };
    if (!(cellOf('name') ?? cellOf('file'))) throw new InputError('the row has no title and no file');
    return {
      name: cellOf('name'),
      file: cellOf('file'),
      length: quantity('length'),
      bitsPerSecond: quantity('bitsPerSecond'),
      requestRate: quantity('requestRate'),
      popularity: quantity('popularity'),
      location: { file: name, line },
    };
  };

  const titles: ListedTitle[] = [];
  for (const whole of table.rows) {
    // In a lone column, spaces part nothing.
    const row = header.length === 1 ? { ...whole, cells: [whole.cells.join(' ')] } : whole;
    if (/^(grand )?(totals?|sum):?$/i.test(row.cells[0] ?? '')) {
      file.notify(`Line ${row.line} is taken for a total, not a title.`);
      continue;
    }
    try {
      const fault = row.fault ?? widthFault(table, row, 1);
      if (fault) throw new InputError(fault);
      titles.push(read(row));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      file.reject(row.line, error.reason);
    }
    if (titles.length > MOST_TITLES) throw file.error(TOO_MANY_TITLES);
  }
  if (titles.length === 0) throw file.error('the table has no titles');
  if (titles.every(({ length = Infinity }) => length < SUSPECT_LENGTH)) {
    file.notify(
      'Every title is under 5 min long. If lengths are in minutes, head the column "Length (min)".',
    );
  }
  return { titles, limits: {}, notices: file.notices };
}
