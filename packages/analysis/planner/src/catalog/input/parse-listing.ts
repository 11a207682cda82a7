import { InputError } from '@rondocast/model';
import {
  decodeText,
  isComment,
  jsonItems,
  jsonRecords,
  recordTable,
  type Table,
  take,
  TextFile,
  type TextOptions,
} from '@rondocast/text';
import { parseSettings } from '@rondocast/settings';
import { findColumns } from './columns.js';
import type { Listing } from './listing.js';
import { settingsListing } from './settings-listing.js';
import { tableListing } from './table-listing.js';
import { isExport } from './title-reader.js';

const SETTINGS = /^\s*(?:[[{]|\/\*|---|- |["']?[\w-]+["']?\s*:(?:\s|$))/;

/** Reads a list of titles from JSON, YAML or a table. The name's ending tells which, or else the first line. */
export async function parseListing(bytes: Uint8Array, options: TextOptions = {}): Promise<Listing> {
  const file = await TextFile.open(bytes, options);
  const first = take(file.lines(), 1, ({ text }) => !isComment(text)).at(0);
  if (!first) throw file.error('the file is empty');
  const ending = /\.(\w+)(?:\.gz)?$/.exec(options.file ?? '')?.[1].toLowerCase() ?? '';
  const isSettings = /^(json|ya?ml)$/.test(ending) || (!/^[ct]sv$/.test(ending) && SETTINGS.test(first.text));
  if (!isSettings) return tableListing(file, options.file);
  const exported = exportedRecords(file);
  if (exported) return tableListing(file, options.file, exported);
  const listing = settingsListing(parseSettings(await decodeText(bytes, options.file), options.file));
  // The file gives its notice about a guessed encoding only once all of its lines have been read.
  take(file.lines(), Infinity);
  return { ...listing, notices: file.notices };
}

/**
 * The titles in JSON that another program wrote, or nothing. A listing written by hand is read more strictly, since
 * an unknown key in it is probably a typing error.
 */
function exportedRecords(file: TextFile): Table | undefined {
  try {
    const items = jsonItems(file);
    if (!items || take(items, 100).some(({ key }) => /^(?:titles|videos|format)$/i.test(key ?? '')))
      return undefined;
    const table = recordTable(jsonRecords(items));
    const { header = [] } = table;
    const columns = findColumns(header);
    const [first, second] = take(file.lines(), 2).map(({ text }) => text);
    const isJsonLines = /^\{.*\}\s*$/.test(first) && /^\{/.test(second ?? '');
    return columns.name !== undefined && (isJsonLines || isExport(header, columns)) ? table : undefined;
  } catch (error) {
    // It may still be YAML, which has a style with braces too.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
