import { InputError } from '@rondocast/model';
import type { TitleFile } from '../outline.js';
import type { Context } from '../reception/context.js';
import { ServerError } from '../sources/client.js';
import type { Hashes } from './hashes.js';

const RETRY_SECONDS = 0.5;
/** A file that HTTP gets wrong this often is wrong on the server. */
const MOST_FAILURES = 4;

/** Checks files against their hashes, as they become whole or when a player first needs one of an earlier run. */
export class Checker {
  readonly #context: Context;
  readonly #hashes: Hashes;
  readonly #checks = new Map<TitleFile, Promise<void>>();
  readonly #failures = new Map<TitleFile, number>();
  /** Whole files of an earlier run that have not been checked. */
  readonly #inherited: Set<TitleFile>;

  constructor(context: Context, hashes: Hashes) {
    const { layout, store } = context;
    this.#context = context;
    this.#hashes = hashes;
    this.#inherited = new Set(layout.files.filter((file) => store.isWhole(file)));
  }

  /**
   * Whether `file` has failed its hash. It then comes by HTTP alone, so that forged packets cannot keep spoiling it.
   */
  distrusts(file: TitleFile): boolean {
    return this.#failures.has(file) && this.#context.source.server !== undefined;
  }

  /** Fetches the hash of `file` now, so that it is there when the file has come. */
  expect(file: TitleFile): void {
    this.#hashes.of(file).catch(() => undefined);
  }

  /** Starts a check if `file` is whole and needs one. */
  check(file: TitleFile): void {
    const { store, fail, ring } = this.#context;
    if (!store.isWhole(file)) this.#inherited.delete(file);
    if (store.isVerified(file) || this.#checks.has(file) || !store.isWhole(file)) return;
    const check = this.#check(file).catch(fail);
    this.#checks.set(file, check);
    void check.then(() => {
      this.#checks.delete(file);
      ring();
    });
  }

  /** Resolves when the checks that are under way have ended. */
  async idle(): Promise<void> {
    await Promise.all(this.#checks.values());
  }

  async #check(file: TitleFile): Promise<void> {
    const { store, tally, outline, say } = this.#context;
    const sha256 = await this.#hashOf(file);
    const inherited = this.#inherited.delete(file);
    if (sha256 === undefined || !store.isWhole(file)) return;
    const verdict = await store.verify(file, sha256);
    if (verdict === 'right') return;
    if (inherited) return void (tally.resumedBytes -= file.bytes);
    // Someone has cleared the folder, which says nothing about the network or the server.
    if (verdict === 'deleted') return;
    this.#failures.set(file, (this.#failures.get(file) ?? 0) + 1);
    if (tally.report.hashFailures++ === 0) {
      say('warn', 'hash-failed', 'A segment failed its hash, and is being received again.');
    }
    if (this.distrusts(file) && (this.#failures.get(file) ?? 0) >= MOST_FAILURES) {
      throw new InputError(`the server's copy of ${outline.name} has changed since it was hashed`);
    }
  }

  /** Gives nothing if the title is closed first. */
  async #hashOf(file: TitleFile): Promise<string | undefined> {
    const { signal, settings } = this.#context;
    while (!signal.aborted) {
      try {
        return await this.#hashes.of(file);
      } catch (error) {
        if (!(error instanceof ServerError)) throw error;
        await settings.platform.clock.sleep(error.retryAfter ?? RETRY_SECONDS, signal);
      }
    }
    return undefined;
  }
}
