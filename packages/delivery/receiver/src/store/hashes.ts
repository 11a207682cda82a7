import { InputError } from '@rondocast/model';
import type { TitleFile, TitleLayout } from '../outline.js';

/** How many hashes are fetched at once. They take four kilobytes, and cover some minutes of a title. */
const PAGE_FILES = 128;
const HASH_BYTES = 32;

/** Gives the hashes of the files from `from` up to `to`, end to end. */
export type FetchHashes = (from: number, to: number) => Promise<Buffer>;

/** The hashes of a title's files, fetched a page at a time as they are needed. */
export class Hashes {
  readonly #fetch: FetchHashes;
  /** Files that a live title gains after this many bring their hashes along. */
  readonly #outlined: number;
  readonly #pages = new Map<number, Promise<Buffer>>();

  constructor(layout: TitleLayout, fetch: FetchHashes) {
    this.#fetch = fetch;
    this.#outlined = layout.files.length;
  }

  /** The SHA-256 of a file, in hex. Rejects if the server cannot be reached. A later call tries again. */
  async of({ index, sha256 }: TitleFile): Promise<string> {
    if (sha256 !== undefined) return sha256;
    const from = index - (index % PAGE_FILES);
    const page = this.#pages.get(from) ?? this.#fetchPage(from);
    this.#pages.set(from, page);
    const start = (index - from) * HASH_BYTES;
    return (await page).toString('hex', start, start + HASH_BYTES);
  }

  async #fetchPage(from: number): Promise<Buffer> {
    const to = Math.min(from + PAGE_FILES, this.#outlined);
    try {
      const page = await this.#fetch(from, to);
      if (page.length === (to - from) * HASH_BYTES) return page;
      throw new InputError(`the server sent ${page.length} bytes for ${to - from} hashes`);
    } catch (error) {
      this.#pages.delete(from);
      throw error;
    }
  }
}
