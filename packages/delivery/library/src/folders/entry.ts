import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { onDisk, readable } from '../paths.js';
import type { Depth, Outcome } from '../preparing/jobs.js';
import { runJob, type Urgency } from '../preparing/threads.js';
import { cacheSettings, type OpenOptions, openSource, statOf } from '../titles/open.js';
import type { Title } from '../titles/title.js';
import type { Candidate } from './scanner.js';

const MOST_POSTER_BYTES = 2 ** 24;

/** A title that a server lists at once, and opens when it is needed. */
export interface TitleOffer {
  /** The title's name, which is unique in its library. */
  readonly name: string;
  /** Its length in seconds, once that is known. */
  readonly length?: number;
  /** Resolves once it has been opened, or the work on it in the background is done. */
  readonly ready: Promise<unknown>;
  /** Its poster, if it has one. `type` is a media type such as `image/jpeg`. */
  readonly poster?: { read(): Promise<{ bytes: Uint8Array; type: string }> };
  /** Opens the title. If it is not prepared yet, that is done now, ahead of all work in the background. */
  open(): Promise<Title>;
  /** The server calls this if it cannot serve the title, as when its protocol or limits do not fit. */
  refused(error: unknown): void;
}

/** What an entry tells its library. */
export interface EntryListener {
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

/**
 * One title of a library, from being found until it changes or goes. It keeps no opened `Title`, so an unused one
 * can be freed.
 */
export class Entry implements TitleOffer {
  readonly name: string;
  readonly ready: Promise<unknown>;
  found: Candidate;
  length: number | undefined;
  /** `checked` once its headers have been read, and `done` once it needs no more work ahead of time. */
  state: 'found' | 'checked' | 'done' | 'failed' = 'found';
  readonly notices = new Set<string>();
  readonly #options: OpenOptions;
  readonly #listener: EntryListener;
  #becomeReady = (): void => undefined;
  /** The latest job that reads the whole title. A later job waits for it, and then finds its result in the cache. */
  #reading: Promise<unknown> = Promise.resolve();

  constructor(name: string, found: Candidate, options: OpenOptions, listener: EntryListener) {
    this.name = name;
    this.found = found;
    this.#options = options;
    this.#listener = listener;
    this.ready = new Promise<void>((resolve) => (this.#becomeReady = resolve));
  }

  get poster(): TitleOffer['poster'] {
    const { poster } = this.found;
    return poster === undefined ? undefined : { read: () => readPoster(poster) };
  }

  /** Checks or prepares the title. It never throws, because a failure is reported to the listener. */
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
    this.#listener.failed(this, error);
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
    this.#listener.noticed(this, fresh);
    if (prepared || isLastStep) {
      this.state = 'done';
      this.#becomeReady();
    } else if (this.state === 'found') this.state = 'checked';
  }
}
