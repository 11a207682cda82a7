import { decodeText, isComment, take, TextFile, type TextOptions } from '@rondocast/text';
import { parseSettings } from '@rondocast/settings';
import type { Listing } from './listing.js';
import { settingsListing } from './settings-listing.js';
import { tableListing } from './table-listing.js';

const SETTINGS = /^\s*(?:[[{]|\/\*|---|- |["']?[\w-]+["']?\s*:(?:\s|$))/;

/** Reads a list of titles from JSON, YAML or a table. The name's ending tells which, or else the first line. */
export async function parseListing(bytes: Uint8Array, options: TextOptions = {}): Promise<Listing> {
  const file = await TextFile.open(bytes, options);
  const first = take(file.lines(), 1, ({ text }) => !isComment(text)).at(0);
  if (!first) throw file.error('the file is empty');
  const ending = /\.(\w+)(?:\.gz)?$/.exec(options.file ?? '')?.[1].toLowerCase() ?? '';
  const isSettings = /^(json|ya?ml)$/.test(ending) || (!/^[ct]sv$/.test(ending) && SETTINGS.test(first.text));
  if (!isSettings) return tableListing(file, options.file);
  const listing = settingsListing(parseSettings(await decodeText(bytes, options.file), options.file));
  // Only a pass over the lines tells of a guessed encoding.
  take(file.lines(), Infinity);
  return { ...listing, notices: file.notices };
}
