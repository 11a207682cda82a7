import { rmSync } from 'node:fs';
import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

const TITLE_FOLDER = /^[0-9a-f]{64}$/;
/** A media file, or all of a title in the first format. */
const MEDIA_NAME = /^(\d+|bytes)$/;

/** On a full disk, the limit falls to this share of what is held. */
const SHRUNK_SHARE = 0.8;
/** A store that is smaller than this is too small to play from, so it is not shrunk. */
const LEAST_BYTES = 2 ** 20;

/** The store of a title that is open. */
export interface OpenStore {
  /** Forgets the file, unless a player is reading it or soon will. Says whether it did. */
  release(name: string): boolean;
}

interface Entry {
  readonly folder: string;
  readonly name: string;
  readonly bytes: number;
}

/** Holds the stores of all titles, open or not, to one size. It deletes the files that were used longest ago. */
export class Quota {
  /** The stores of the titles that are open, by folder. Each is asked before one of its files is deleted. */
  readonly openStores = new Map<string, OpenStore>();
  readonly #onShrink: (limit: number) => void;
  /** By path, the least recently used first. */
  readonly #entries = new Map<string, Entry>();
  #limit: number;
  #used = 0;

  /** `limit` is in bytes. With Infinity, nothing is ever deleted. */
  constructor(limit: number, onShrink: (limit: number) => void = () => undefined) {
    this.#limit = limit;
    this.#onShrink = onShrink;
  }

  /** Counts what earlier runs have left in the folders under `root`. */
  async survey(root: string): Promise<void> {
    const found: (Entry & { time: number })[] = [];
    for (const title of await readdir(root).catch(() => [])) {
      if (!TITLE_FOLDER.test(title)) continue;
      const folder = join(root, title);
      const all = await readdir(folder).catch(() => []);
      if (all.join() === 'ranges.json') await rm(folder, { recursive: true }).catch(() => undefined);
      const look = async (name: string): Promise<void> => {
        const { size, blocks, mtimeMs } = await stat(join(folder, name));
        found.push({ folder, name, bytes: Math.min(size, 512 * blocks || size), time: mtimeMs });
      };
      await Promise.allSettled(all.filter((name) => MEDIA_NAME.test(name)).map(look));
    }
    for (const { folder, name, bytes } of found.sort((a, b) => a.time - b.time))
      this.use(folder, name, bytes);
  }

  /** A file is about to be written or read. Makes room for it. */
  use(folder: string, name: string, bytes: number): void {
    const path = join(folder, name);
    this.remove(folder, name);
    this.#entries.set(path, { folder, name, bytes });
    this.#used += bytes;
    for (const [other, entry] of this.#entries) {
      if (this.#used <= this.#limit || other === path) return;
      if (this.openStores.get(entry.folder)?.release(entry.name) === false) continue;
      this.remove(entry.folder, entry.name);
      rmSync(other, { force: true });
    }
  }

  /** The disk is full. Lowers the limit below what is held, unless that would leave too little to play with. */
  shrink(): boolean {
    if (this.#limit === Infinity || this.#used < LEAST_BYTES) return false;
    this.#limit = Math.floor(SHRUNK_SHARE * Math.min(this.#limit, this.#used));
    this.#onShrink(this.#limit);
    return true;
  }

  /** Counts a file that is on disk already, without making it any more recent. */
  adopt(folder: string, name: string, bytes: number): void {
    const path = join(folder, name);
    this.#used += bytes - (this.#entries.get(path)?.bytes ?? 0);
    this.#entries.set(path, { folder, name, bytes });
  }

  /** Stops counting a file. */
  remove(folder: string, name: string): void {
    const path = join(folder, name);
    this.#used -= this.#entries.get(path)?.bytes ?? 0;
    this.#entries.delete(path);
  }
}
