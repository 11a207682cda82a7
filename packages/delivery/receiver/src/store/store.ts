import { createHash } from 'node:crypto';
import { closeSync, constants, openSync, read, writeSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { fileError } from '@rondocast/model/node';
import { type Range, RangeSet } from '@rondocast/wire';
import { endOf, type TitleFile, type TitleLayout } from '../outline.js';
import type { Quota, OpenStore } from './quota.js';
import { readRecord, writeRecord } from './record.js';

const CHUNK_BYTES = 2 ** 18;
/** On a full disk, the store makes room this many times before it gives up. */
const MOST_TRIES = 3;

const readAt = promisify(read);

/** The name of a title's folder. Titles with the same content still get one each. */
export function folderName({ id, name }: { id: string; name: string }): string {
  return createHash('sha256')
    .update(id + name)
    .digest('hex');
}

/** The bytes of one title, on disk. Bytes that are held are never written again, so a checked file stays right. */
export class Store implements OpenStore {
  /** The bytes that it has, as offsets in the title. */
  held = new RangeSet();
  /** The record on disk is out of date. */
  changed = false;
  /** Called when bytes of a file have come or gone. */
  onChange: (file: TitleFile) => void = () => undefined;
  /** Whether a player will soon ask for a file. */
  isNeeded: (file: TitleFile) => boolean = () => true;
  readonly #layout: TitleLayout;
  readonly #folder: string;
  readonly #quota: Quota;
  readonly #verified = new Set<number>();
  readonly #readers = new Map<number, number>();
  #saving: Promise<void> = Promise.resolve();

  private constructor(folder: string, layout: TitleLayout, quota: Quota) {
    this.#folder = folder;
    this.#layout = layout;
    this.#quota = quota;
  }

  /** Picks up whatever `folder` holds from an earlier run. */
  static async open(folder: string, layout: TitleLayout, quota: Quota): Promise<Store> {
    const store = new Store(folder, layout, quota);
    quota.openStores.set(folder, store);
    try {
      await mkdir(folder, { recursive: true });
      quota.remove(folder, 'bytes');
      store.held = await readRecord(folder, layout);
      const names = new Set(await readdir(folder));
      for (const file of layout.files) {
        const name = String(file.index);
        if (!names.has(name)) store.held.remove(file.offset, endOf(file));
        else if (store.held.overlaps(file.offset, endOf(file))) quota.adopt(folder, name, file.bytes);
        else {
          quota.remove(folder, name);
          await rm(join(folder, name), { force: true });
        }
      }
      return store;
    } catch (error) {
      quota.openStores.delete(folder);
      throw fileError(error, folder);
    }
  }

  /** How many bytes it has, checked or not. */
  get heldBytes(): number {
    return this.held.ranges.reduce((sum, [start, end]) => sum + end - start, 0);
  }

  /** The ranges of `file` that are lacking. */
  gaps(file: TitleFile): Range[] {
    return this.held.gaps(file.offset, endOf(file));
  }

  /** Whether it has every byte of `file`, checked or not. */
  isWhole(file: TitleFile): boolean {
    return this.held.covers(file.offset, endOf(file));
  }

  /** Whether `file` has passed its hash in this run. */
  isVerified(file: TitleFile): boolean {
    return this.#verified.has(file.index);
  }

  /** Stores what `file` lacks of `bytes`, which start at `offset` in the title. Says how many that was. */
  write(file: TitleFile, offset: number, bytes: Uint8Array): number {
    const gaps = this.held.gaps(Math.max(offset, file.offset), Math.min(offset + bytes.length, endOf(file)));
    if (gaps.length === 0) return 0;
    for (let tries = 1; ; tries++) {
      try {
        this.#put(file, gaps, offset, bytes);
        break;
      } catch (error) {
        const isFull = /^(ENOSPC|EDQUOT)$/.test((error as NodeJS.ErrnoException).code ?? '');
        if (!(isFull && tries < MOST_TRIES && this.#quota.shrink())) throw fileError(error, this.#folder);
      }
    }
    this.changed = true;
    this.onChange(file);
    return gaps.reduce((sum, [start, end]) => sum + end - start, 0);
  }

  /** Checks a whole file against its hash. Unless it is right, its bytes are lacking again. */
  async verify(file: TitleFile, sha256: string): Promise<'right' | 'wrong' | 'deleted'> {
    const unpin = this.pin(file);
    const hash = createHash('sha256');
    try {
      for await (const chunk of this.read(file)) hash.update(chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return 'deleted';
      throw fileError(error, this.#folder);
    } finally {
      unpin();
    }
    const isRight = hash.digest('hex') === sha256;
    if (isRight) this.#verified.add(file.index);
    else this.#forget(file);
    return isRight ? 'right' : 'wrong';
  }

  /** Keeps `file` until the function that this returns is called. */
  pin({ index }: TitleFile): () => void {
    let pinned = true;
    this.#readers.set(index, (this.#readers.get(index) ?? 0) + 1);
    return () => {
      if (!pinned) return;
      pinned = false;
      const readers = (this.#readers.get(index) ?? 1) - 1;
      if (readers > 0) this.#readers.set(index, readers);
      else this.#readers.delete(index);
    };
  }

  /** The bytes of a file from `from` up to `to`. A reader that stalls keeps nothing open. */
  async *read(file: TitleFile, from = 0, to = file.bytes): AsyncGenerator<Uint8Array> {
    for (let at = from; at < to; at += CHUNK_BYTES)
      yield await this.#get(file, at, Math.min(CHUNK_BYTES, to - at));
  }

  /** All of `file` in one buffer. */
  readWhole(file: TitleFile): Promise<Uint8Array<ArrayBuffer>> {
    return this.#get(file, 0, file.bytes);
  }

  /** Forgets the file `name` so that the quota may delete it, unless a player needs it. Says whether it did. */
  release(name: string): boolean {
    const file = this.#layout.files.at(Number(name));
    if (!file) return true;
    if (this.#readers.has(file.index) || this.isNeeded(file)) return false;
    this.#forget(file);
    return true;
  }

  /** Records what is held, for a gateway that is killed. */
  checkpoint(): Promise<void> {
    if (!this.changed) return this.#saving;
    this.changed = false;
    const save = (): Promise<void> => writeRecord(this.#folder, this.held);
    // A failure is ignored, since the record is only a hint. If the disk has a fault, the next write of media says so.
    this.#saving = this.#saving.then(save).catch(() => undefined);
    return this.#saving;
  }

  /** Records what is held. The files stay on disk, and the quota may delete any of them from now on. */
  async close(): Promise<void> {
    await this.checkpoint();
    if (this.#quota.openStores.get(this.#folder) === this) this.#quota.openStores.delete(this.#folder);
  }

  #put(file: TitleFile, ranges: readonly Range[], offset: number, bytes: Uint8Array): void {
    this.#quota.use(this.#folder, String(file.index), file.bytes);
    // The write is synchronous. It only fills the page cache, and on a slow disk a queue of writes would grow
    // without bound.
    const descriptor = openSync(this.#pathOf(file), constants.O_WRONLY | constants.O_CREAT);
    try {
      for (const [start, end] of ranges) {
        for (let at = start; at < end;)
          at += writeSync(descriptor, bytes, at - offset, end - at, at - file.offset);
        this.held.add(start, end);
      }
    } finally {
      closeSync(descriptor);
    }
  }

  async #get(file: TitleFile, at: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length);
    if (length === 0) return bytes;
    const descriptor = this.#openToRead(file);
    await readAt(descriptor, bytes, 0, length, at).finally(() => closeSync(descriptor));
    this.#quota.use(this.#folder, String(file.index), file.bytes);
    return bytes;
  }

  #openToRead(file: TitleFile): number {
    try {
      return openSync(this.#pathOf(file), 'r');
    } catch (error) {
      // Someone has cleared the folder. The player's next try fetches the file again.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') this.#forget(file);
      throw error;
    }
  }

  #forget(file: TitleFile): void {
    this.held.remove(file.offset, endOf(file));
    this.#verified.delete(file.index);
    this.changed = true;
    this.onChange(file);
  }

  #pathOf({ index }: TitleFile): string {
    return join(this.#folder, String(index));
  }
}
