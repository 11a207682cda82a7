import { setTimeout as delay } from 'node:timers/promises';
import { InputError, UnfitError } from '@rondocast/model';
import { messageOf, systemPlatform, type Unserved } from '@rondocast/wire';
import { runJob } from '../preparing/threads.js';
import { cacheSettings, logNotices, type OpenOptions, statOf } from '../titles/open.js';
import type { Title } from '../titles/title.js';
import { UnservableError, unservedBy } from '../unservable.js';
import { Entry, type TitleOffer, type EntryListener } from './entry.js';
import { withUniqueNames } from './naming.js';
import { deepStampOf, type Candidate, type Scan, Scanner } from './scanner.js';

const SCAN_SECONDS = 2;
/** A large library is looked at less often, so that looking stays a small part of the server's work. */
const ENTRIES_A_SECOND = 500;
/** A title that failed is tried again after this many scans, since the cause, such as a full link, may have passed. */
const RETRY_SCANS = 30;
/** Opening a library spends this long on its first few titles, so that a small library is ready at once. */
const [HEAD_START_MS, HEAD_START_TITLES] = [1500, 16];

/** What a library needs of a server. */
export interface TitleHost<Terms> {
  /** Aborts when the server closes. */
  readonly signal: AbortSignal;
  /** Lists a title. `opened` is given if it is open already. Throws `InputError` or `UnfitError` to refuse it. */
  offer(offer: TitleOffer, terms: Terms, opened?: Title): void;
  /** Takes a title off the list. */
  remove(name: string): unknown;
  /** Replaces the list of the files that are not served. */
  reportUnserved(unserved: readonly Unserved[]): void;
}

/** A folder of films and HLS titles, at any depth. */
export class Library {
  readonly #scanner: Scanner;
  readonly #options: OpenOptions;
  /** Every title that has been found, by its path. */
  readonly #entries = new Map<string, Entry>();
  readonly #faults = new Map<Entry, { unserved: Unserved; isLasting: boolean; scans: number }>();
  /** The entries that the server lists. */
  readonly #listed = new Set<Entry>();
  /** The titles that `open` has prepared, kept until they are handed to a server. */
  readonly #opened = new Map<Entry, Title>();
  /** The stamps of new or changed titles, by path. A title is added once two scans in a row agree on its stamp. */
  #arriving = new Map<string, string>();
  /** The faults that have been logged. One path can have several, if it is a folder with several playlists. */
  readonly #logged = new Set<string>();
  #scan: Pick<Scan, 'unserved' | 'entries'> = { unserved: [], entries: 0 };
  #server: TitleHost<never> | undefined;
  #working = false;
  #cacheNeedsTidying = true;

  readonly #listener: EntryListener = {
    noticed: ({ name }, notices) => logNotices(name, notices, this.#options.log),
    failed: (entry, error) => {
      if (this.#entries.get(entry.found.path) !== entry) return;
      this.#faults.set(entry, {
        unserved: unservedBy(entry.found.folder ?? entry.found.path, error),
        isLasting: error instanceof UnservableError,
        scans: 0,
      });
      if (this.#listed.delete(entry)) this.#server?.remove(entry.name);
      this.#report();
    },
  };

  private constructor(folder: string, options: OpenOptions) {
    this.#scanner = new Scanner(folder);
    this.#options = options;
  }

  /**
   * Opens a folder, or returns `undefined` if `path` is a single title. It returns within seconds however many
   * films there are. A file that cannot be served is logged and left out. If none can be, this throws `InputError`.
   */
  static async open(path: string, options: Omit<OpenOptions, 'name'> = {}): Promise<Library | undefined> {
    cacheSettings(options);
    if (!(await statOf(path)).isDirectory()) return undefined;
    const library = new Library(path, options);
    const { found, ...rest } = await library.#scanner.scan();
    if (found.length === 1 && found[0].folder === path && rest.unserved.length === 0) return undefined;
    library.#scan = rest;
    library.#addEntries(found);
    library.#report();
    await library.#headStart();
    if (library.#entries.size > library.#faults.size) return library;
    throw new InputError('has no HLS playlist or MP4 file that can be served, nor any other film', {
      file: path,
    });
  }

  /** The media files that are known not to be served, each with its cause and a remedy. */
  get unserved(): Unserved[] {
    return [...this.#scan.unserved, ...Array.from(this.#faults.values(), ({ unserved }) => unserved)];
  }

  /**
   * Lists the titles on `server`, prepares them in the background, and keeps the server in step with the folder.
   * Throws if the terms fit none of the titles.
   */
  serveOn<Terms>(server: TitleHost<Terms>, terms: Terms, clock = systemPlatform.clock): void {
    const refusals = [...this.#entries.values()].map((entry) => this.#offer(server, terms, entry));
    const refusal = refusals.find(Boolean);
    if (refusal && this.#entries.size === this.#faults.size) throw refusal;
    this.#server = server;
    this.#report();
    void (async () => {
      for (;;) {
        void this.#work(server.signal);
        await clock.sleep(Math.max(SCAN_SECONDS, this.#scan.entries / ENTRIES_A_SECOND), server.signal);
        if (server.signal.aborted) return;
        // A folder that cannot be listed, such as a share that is down, is not an empty one.
        await this.#update(server, terms).catch(
          (error) => this.#options.signal?.aborted || this.#warn(messageOf(error)),
        );
      }
    })();
  }

  async #headStart(): Promise<void> {
    const timer = new AbortController();
    let isLate = false;
    const late = delay(HEAD_START_MS, undefined, timer).then(
      () => (isLate = true),
      () => undefined,
    );
    const entries = [...this.#entries.values()];
    let isServable = false;
    for (const entry of entries) {
      if (isLate && isServable) break;
      await entry.advance('check', 'asked');
      isServable ||= entry.state !== 'failed';
    }
    for (const entry of entries.filter(({ state }) => state !== 'failed').slice(0, HEAD_START_TITLES)) {
      if (isLate) break;
      const title = await Promise.race([entry.open().catch(() => undefined), late]);
      if (typeof title === 'object') this.#opened.set(entry, title);
    }
    timer.abort();
    this.#options.signal?.throwIfAborted();
  }

  #addEntries(found: readonly Candidate[]): Entry[] {
    const taken = Array.from(this.#entries.values(), ({ name }) => name);
    const entries = withUniqueNames(found, taken).map(
      ([name, one]) => new Entry(name, one, this.#options, this.#listener),
    );
    for (const entry of entries) this.#entries.set(entry.found.path, entry);
    return entries;
  }

  /** Lists an entry on the server. If the server refuses it, this returns the error. */
  #offer<Terms>(server: TitleHost<Terms>, terms: Terms, entry: Entry): Error | undefined {
    const opened = this.#opened.get(entry);
    this.#opened.delete(entry);
    try {
      if (entry.state === 'failed') return undefined;
      server.offer(entry, terms, opened);
      this.#listed.add(entry);
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UnfitError)) throw error;
      entry.refused(error);
      return error;
    }
  }

  /** First checks the headers of every title, which is quick and finds most faults. Then it prepares each title. */
  async #work(signal: AbortSignal): Promise<void> {
    if (this.#working) return;
    this.#working = true;
    const next = (wanted: Entry['state']): Entry | undefined =>
      [...this.#entries.values()].find(({ state }) => state === wanted);
    while (!signal.aborted) {
      const entry = next('found') ?? (this.#cacheNeedsTidying ? undefined : next('checked'));
      if (entry) await entry.advance(entry.state === 'found' ? 'check' : 'prepare', 'background', signal);
      else if (this.#cacheNeedsTidying) {
        this.#cacheNeedsTidying = false;
        await runJob({ ...cacheSettings(this.#options), depth: 'tidy' }, 'background', signal).catch(
          () => undefined,
        );
      } else break;
    }
    this.#working = false;
  }

  async #update<Terms>(server: TitleHost<Terms>, terms: Terms): Promise<void> {
    const { found, ...rest } = await this.#scanner.scan();
    this.#scan = rest;
    const byPath = new Map(found.map((one) => [one.path, one]));
    const again: Candidate[] = [];
    for (const [path, entry] of this.#entries) {
      const [now, fault] = [byPath.get(path), this.#faults.get(entry)];
      if (now?.stamp === entry.found.stamp) {
        entry.found = now;
        // Damage that was found by reading a film through would only be found again.
        if (!fault || fault.isLasting || ++fault.scans < RETRY_SCANS) continue;
        again.push(now);
      }
      if (this.#listed.delete(entry)) server.remove(entry.name);
      this.#cacheNeedsTidying ||= !now;
      this.#entries.delete(path);
      this.#faults.delete(entry);
    }
    const before = this.#arriving;
    this.#arriving = new Map();
    const arrived: Candidate[] = [];
    for (const one of found.filter((other) => !this.#entries.has(other.path) && !again.includes(other))) {
      const stamp = await deepStampOf(one);
      if (before.get(one.path) === stamp) arrived.push(one);
      else this.#arriving.set(one.path, stamp);
    }
    for (const entry of this.#addEntries([...again, ...arrived])) {
      // It is checked first, so that a file that cannot be served is never listed.
      await entry.advance('check', 'asked', server.signal);
      if (!server.signal.aborted) this.#offer(server, terms, entry);
    }
    this.#report();
  }

  /** Logs each fault once, however often its file is tried. */
  #report(): void {
    const { unserved } = this;
    for (const { path, cause, remedy } of unserved) {
      const fault = `${path}: ${cause}. ${remedy}`;
      if (!this.#logged.has(fault)) this.#warn(fault);
      this.#logged.add(fault);
    }
    this.#server?.reportUnserved(unserved);
  }

  #warn(reason: string): void {
    this.#options.log?.({ level: 'warn', event: 'title-skipped', message: `Not served: ${reason}` });
  }
}
