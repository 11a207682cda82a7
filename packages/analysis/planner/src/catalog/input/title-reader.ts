import { InputError, type InputLocation } from '@rondocast/model';
import { columnWords, numberReader, quote, type Table, type TextFile } from '@rondocast/text';
import { type Columns, QUANTITIES } from './columns.js';
import { lengthReader } from './lengths.js';
import type { ListedTitle } from './listing.js';

/** How databases write that a value is not known. */
const UNKNOWN = /^(?:\\N|n\/?a|null|none|unknown|nan|-+)$/i;
/** What media servers and film databases list beside films and episodes. */
const NO_VIDEO =
  /^(?:(?:tv )?(?:mini )?(?:series|show|season)|(?:collection )?folder|box ?set|collection|playlist|person|genre|studio|video game|podcast.*|audio(?: book)?|(?:music )?(?:artist|album)|track|photo(?: album)?|book)$/;

/** Gives the title in a row, or why the row is no title. Throws `InputError` if it is damaged. */
export type TitleReader = (cells: readonly string[], location: InputLocation) => ListedTitle | string;

/** Whether a table looks like an export from a media server or a database, going by its columns that we do not use. */
export function isExport(header: readonly string[], { kind, year, ...used }: Columns): boolean {
  const taken = Object.values(used).filter((column) => column !== undefined).length;
  return header.filter(Boolean).length - taken >= (kind === undefined && year === undefined ? 2 : 1);
}

/**
 * Makes the reader of a table's rows. An empty cell is normal in an export, which leaves out what it does not know. In
 * a list that was written by hand it is a mistake, and is reported.
 */
export function titleReader(file: TextFile, table: Table, columns: Columns): TitleReader {
  const { header = [] } = table;
  const exported = isExport(header, columns);
  const numbers = header.map((_, column) => numberReader(file, table, column, column === columns.popularity));
  const readLength = columns.length === undefined ? undefined : lengthReader(file, table, columns.length);

  return (cells, location) => {
    const written = (key: keyof Columns): string => cells[columns[key] ?? -1] ?? '';
    const quantity = (key: 'length' | keyof typeof QUANTITIES): number | undefined => {
      const [cell, column] = [written(key), columns[key]];
      if (cell === '' || UNKNOWN.test(cell) || column === undefined) return undefined;
      const bare = numbers[column](key === 'popularity' ? cell.replace(/\s*%$/, '') : cell);
      const inKilobits =
        key === 'bitsPerSecond' && exported && bare >= 100 && bare < 100_000 && /rate$/i.test(header[column]);
      if (inKilobits) file.notify(`${quote(header[column])} names no unit, and is taken to be in kb/s.`);
      const value =
        bare <= 0
          ? bare
          : key === 'length'
            ? (readLength?.(cell) ?? NaN)
            : inKilobits
              ? 1000 * bare
              : QUANTITIES[key](cell, bare, header[column]);
      if (Number.isNaN(value))
        throw new InputError(`${quote(cell)} is not a duration such as 90min, 2h or 1:30:00`);
      const mayBeZero = key === 'popularity' || key === 'requestRate';
      if (value > 0 || (value === 0 && mayBeZero)) return value;
      if (value === 0 && exported) return undefined;
      throw new InputError(
        `${header[column]} must be ${mayBeZero ? '0 or more' : 'above 0'}, not ${quote(cell)}`,
      );
    };
    if (NO_VIDEO.test(columnWords(written('kind')))) return `it is of the type ${quote(written('kind'))}`;
    if (!(written('name') || written('file'))) throw new InputError('the row has no title and no file');
    const length = quantity('length');
    const isGap = exported || UNKNOWN.test(written('length'));
    if (readLength && length === undefined && !written('file') && isGap) return 'it has no length';
    return {
      name: written('name') || undefined,
      file: written('file') || undefined,
      length,
      bitsPerSecond: quantity('bitsPerSecond'),
      requestRate: quantity('requestRate'),
      popularity: quantity('popularity') ?? (exported && columns.popularity !== undefined ? 0 : undefined),
      location,
    };
  };
}
