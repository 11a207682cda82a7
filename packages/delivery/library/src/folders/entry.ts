import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { onDisk, readable } from '../paths.js';
import type { Depth, Outcome } from '../preparing/jobs.js';
import { runJob, type Urgency } from '../preparing/threads.js';
import { cacheSettings, type OpenOptions, openSource, statOf } from '../titles/open.js';
import type { Title } from '../titles/title.js';
import type { Found } from './scanner.js';

const MOST_POSTER_BYTES = 2 ** 24;

/** A title that a server lists at once, and opens when it is needed. */
export interface TitleOffer {
  readonly name: string;
  /** Seconds, once known. */
  readonly length?: number;
  /** Resolves when its turn in the background has passed. */
  readonly ready: Promise<unknown>;
  /** The picture that lies beside it. */
  readonly poster?: { read(): Promise<{ bytes: Uint8Array; type: string }> };
  /** Prepares it before any other, unless that has been done. */
  open(): Promise<Title>;
  /** Says that the server cannot serve it on the terms given. */
  refused(error: unknown): void;
}

/** What an entry tells its library. */
export interface Watcher {
  noticed(entry: Entry, notices: readonly string[]): void;
  failed(entry: Entry, error: unknown): void;
}

async function readPoster(path: string): Promise<{ bytes: Uint8Array; type: string }> {
  const stats = await statOf(path);
  if (!stats.isFile() || stats.size > MOST_POSTER_BYTES) {
    throw new InputError('is not a picture of at most 16 MB', { file: readable(path) });
  }
  const bytes = await readFile(onDisk(path)).catch((error) =>
    Promise.reject(fileError(error, path) as Error),
  );
  return { bytes, type: `image/${extname(path).slice(1).toLowerCase().replace('jpg', 'jpeg')}` };
}

/** One title of a library, from being found until it changes or goes. It never holds the title itself. */
export class Entry implements TitleOffer {
  readonly name: string;
  readonly ready: Promise<unknown>;
  found: Found;
  length: number | undefined;
  /** `checked` once its headers have been read, and `done` once it needs no more work ahead of time. */
  state: 'found' | 'checked' | 'done' | 'failed' = 'found';
  readonly notices = new Set<string>();
  readonly #options: OpenOptions;
  readonly #watcher: Watcher;
  #becomeReady = (): void => undefined;
  /** The job that reads it through. Another waits for that one, and does not read it a second time. */
  #reading: Promise<unknown> = Promise.resolve();

  constructor(name: string, found: Found, options: OpenOptions, watcher: Watcher) {
    this.name = name;
    this.found = found;
    this.#options = options;
    this.#watcher = watcher;
    this.ready = new Promise<void>((resolve) => (this.#becomeReady = resolve));
  }

  get poster(): TitleOffer['poster'] {
    const { poster } = this.found;
    return poster === undefined ? undefined : { read: () => readPoster(poster) };
  }

  /** Never throws: a fault goes to the watcher. */
  async advance(
    depth: Exclude<Depth, 'open'>,
    urgency: Urgency,
    signal = this.#options.signal,
  ): Promise<void> {
    const { path, sidecars } = this.found;
    const run = async (): Promise<void> => {
      const outcome = await runJob(
        { ...cacheSettings(this.#options), path, sidecars, depth },
        urgency,
        signal,
      );
      this.#learn(outcome, depth !== 'check');
    };
    await (depth === 'check' ? run() : this.#inTurn(run)).catch(
      (error: unknown) => signal?.aborted || this.refused(error),
    );
  }

  async open(): Promise<Title> {
    try {
      const [title, outcome] = await this.#inTurn(() => openSource(this.name, this.found, this.#options));
      this.#learn(outcome, true);
      return title;
    } catch (error) {
      if (!this.#options.signal?.aborted) this.refused(error);
      throw error;
    }
  }

  refused(error: unknown): void {
    if (this.state === 'failed') return;
    this.state = 'failed';
    this.#watcher.failed(this, error);
  }

  #inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.#reading.then(job);
    this.#reading = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  #learn({ length, notices, prepared }: Outcome, isLastStep: boolean): void {
    if (this.state === 'failed') return;
    this.length = length ?? this.length;
    const fresh = notices.filter((notice) => !this.notices.has(notice));
    for (const notice of fresh) this.notices.add(notice);
    this.#watcher.noticed(this, fresh);
    if (prepared || isLastStep) {
      this.state = 'done';
      this.#becomeReady();
    } else if (this.state === 'found') this.state = 'checked';
  }
}
