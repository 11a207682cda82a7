import type { Unserved } from '@rondocast/wire';
import { readable } from '../paths.js';
import { type OpenOptions, sourceAt, statOf, titleName } from '../titles/open.js';
import { unservedBy } from '../unservable.js';
import { Entry } from './entry.js';
import { withUniqueNames } from './naming.js';
import { type Scan, Scanner } from './scanner.js';

/** How to check a library. */
export interface CheckOptions extends Omit<OpenOptions, 'name' | 'log'> {
  /** Read each film through, which finds damage in the middle and fills the cache. Default: only headers are read. */
  readonly prepare?: boolean;
  /** Called before each title, with the number that have been checked so far. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** A title that can be served. */
export interface CheckedTitle {
  /** The name under which a server would list it. */
  readonly name: string;
  /** Its film, or the folder of an HLS title. */
  readonly path: string;
  /** Its length in seconds, or null if its headers do not say and it has not been read through. */
  readonly length: number | null;
  /** A sentence for each thing in it that would be left out or changed. */
  readonly notices: readonly string[];
}

/** What a server would make of a library. */
export interface LibraryReport {
  /** The titles that can be served. */
  readonly titles: readonly CheckedTitle[];
  /** The media files that cannot be served, each with its cause and a remedy. */
  readonly unserved: readonly Unserved[];
}

async function scanOf(path: string): Promise<Omit<Scan, 'entries'>> {
  if ((await statOf(path)).isDirectory()) return new Scanner(path).scan();
  const name = titleName(path, false);
  return { found: [{ ...(await sourceAt(path)), names: [name, name], stamp: '' }], unserved: [] };
}

/** Says what would be served of a folder or of one title, without serving it. Throws `InputError` if it is missing. */
export async function checkLibrary(path: string, options: CheckOptions = {}): Promise<LibraryReport> {
  const { found, unserved } = await scanOf(path);
  const failed = ({ found: { folder, path: file } }: Entry, error: unknown): void =>
    void unserved.push(unservedBy(folder ?? file, error));
  const titles: CheckedTitle[] = [];
  for (const [done, [name, one]] of withUniqueNames(found).entries()) {
    options.onProgress?.(done, found.length);
    const entry = new Entry(name, one, options, { failed, noticed: () => undefined });
    await entry.advance(options.prepare ? 'verify' : 'check', 'asked');
    options.signal?.throwIfAborted();
    if (entry.state === 'failed') continue;
    titles.push({
      name,
      path: readable(one.folder ?? one.path),
      length: entry.length ?? null,
      notices: [...entry.notices],
    });
  }
  return { titles, unserved };
}
