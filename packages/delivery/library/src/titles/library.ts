import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, UnfitError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { messageOf, systemPlatform } from '@rondocast/wire';
import { type OpenOptions, openTitle, statOf, titleName } from './open.js';
import { isPlaylist } from './presentation.js';
import type { Title } from './title.js';

const SCAN_SECONDS = 2;
/** A title that failed is tried again after this many scans even if it is unchanged: the link may have room. */
const RETRY_SCANS = 30;

/** What a library needs of a server. */
export interface TitleHost<Terms> {
  /** Aborts when the server closes. */
  readonly signal: AbortSignal;
  add(title: Title, terms: Terms): unknown;
  remove(name: string): unknown;
}

interface Entry {
  readonly stamp: string;
  /** Absent if it could not be served. */
  title?: Title;
  scans: number;
}

async function stampOf(paths: readonly string[]): Promise<string> {
  const stats = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  return stats.map((file) => `${file?.size}@${file?.mtimeMs}`).join();
}

/** The titles in `folder`, each with a stamp that changes when its file or its playlists do. */
async function scan(folder: string): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const names = await readdir(folder).catch((error) => Promise.reject(fileError(error, folder) as Error));
  for (const name of names.filter((other) => !other.startsWith('.')).sort()) {
    const path = join(folder, name);
    const inside = await readdir(path).catch(() => undefined);
    const marks = inside?.filter(isPlaylist).map((playlist) => join(path, playlist));
    if (marks ? marks.length > 0 : /\.(mp4|m4v|mov)$/i.test(name))
      found.set(path, await stampOf(marks ?? [path]));
  }
  return found;
}

/** Changes while anything is being copied into `path`. */
async function deepStampOf(path: string): Promise<string> {
  const names = await readdir(path, { recursive: true }).catch(() => []);
  return stampOf([path, ...names.map((name) => join(path, name))]);
}

/** A folder of titles: video files, and HLS folders. */
export class Library {
  readonly #folder: string;
  readonly #options: Omit<OpenOptions, 'name'>;
  readonly #entries = new Map<string, Entry>();
  /** Titles that are new or changed, and may still be being copied. */
  #arriving = new Map<string, string>();

  private constructor(folder: string, options: OpenOptions) {
    this.#folder = folder;
    this.#options = options;
  }

  /** Gives nothing if `path` is a single title. A title that cannot be read is logged and left out. */
  static async open(path: string, options: Omit<OpenOptions, 'name'> = {}): Promise<Library | undefined> {
    if (!(await statOf(path)).isDirectory()) return undefined;
    const found = await scan(path);
    if ((await readdir(path)).some(isPlaylist)) return undefined;
    const library = new Library(path, options);
    for (const [file, stamp] of found) await library.#open(file, stamp);
    if ([...library.#entries.values()].some(({ title }) => title)) return library;
    throw new InputError('has no HLS playlist or MP4 file that can be served', { file: path });
  }

  /**
   * Puts the titles on `server`, and from then on keeps it in step with the folder. Throws if the terms fit
   * none of the titles.
   */
  serveOn<Terms>(server: TitleHost<Terms>, terms: Terms, clock = systemPlatform.clock): void {
    const failures = [...this.#entries].map(([path, entry]) => this.#add(server, terms, path, entry));
    if (![...this.#entries.values()].some(({ title }) => title)) throw failures.find(Boolean) as Error;
    void (async () => {
      for (;;) {
        await clock.sleep(SCAN_SECONDS, server.signal);
        if (server.signal.aborted) return;
        // A folder that cannot be listed, such as a share that is down, is not an empty one.
        await this.#update(server, terms).catch(
          (error) => this.#options.signal?.aborted || this.#warn(error),
        );
      }
    })();
  }

  async #update<Terms>(server: TitleHost<Terms>, terms: Terms): Promise<void> {
    const found = await scan(this.#folder);
    for (const [path, entry] of this.#entries) {
      if (entry.stamp === found.get(path) && (entry.title || ++entry.scans < RETRY_SCANS)) continue;
      if (entry.title) server.remove(entry.title.name);
      this.#entries.delete(path);
    }
    const before = this.#arriving;
    this.#arriving = new Map();
    for (const [path, stamp] of found) {
      if (this.#entries.has(path)) continue;
      const deepStamp = await deepStampOf(path);
      if (before.get(path) === deepStamp) this.#add(server, terms, path, await this.#open(path, stamp));
      else this.#arriving.set(path, deepStamp);
    }
  }

  async #open(path: string, stamp: string): Promise<Entry> {
    const entry: Entry = { stamp, scans: 0 };
    this.#entries.set(path, entry);
    try {
      const name = titleName(path, (await statOf(path)).isDirectory());
      entry.title = await openTitle(path, { ...this.#options, name });
    } catch (error) {
      this.#options.signal?.throwIfAborted();
      this.#warn(error);
    }
    return entry;
  }

  #add<Terms>(server: TitleHost<Terms>, terms: Terms, path: string, entry: Entry): Error | undefined {
    try {
      if (entry.title) server.add(entry.title, terms);
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UnfitError)) throw error;
      entry.title = undefined;
      this.#warn(`${path}: ${error.message}`);
      return error;
    }
  }

  #warn(error: unknown): void {
    this.#options.log?.({
      level: 'warn',
      event: 'title-skipped',
      message: `Not served: ${messageOf(error)}`,
    });
  }
}
