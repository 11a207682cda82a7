import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '@rondocast/wire';
import { bufferName } from './buffer.js';
import { Feed } from './feed.js';
import type { Settings } from './settings.js';
import type { Source } from './sources/source.js';
import { Viewing } from './viewing.js';

/** The gateway keeps the titles that were asked for last, and deletes the buffers of others. */
const KEPT_TITLES = 4;
const BUFFER_NAME = /^[0-9a-f]{64}$/;
/** A title that a player has touched this lately is kept in any case. */
const IN_USE_SECONDS = 60;

interface Slot {
  readonly opening: Promise<Feed>;
  feed?: Feed;
  usedAt: number;
}

/** The titles that a gateway is receiving or holds. */
export class Shelf {
  readonly #slots = new Map<string, Slot>();
  readonly #folder: string;
  readonly #source: Source;
  readonly #settings: Settings;

  constructor(folder: string, source: Source, settings: Settings) {
    this.#folder = folder;
    this.#source = source;
    this.#settings = settings;
  }

  get feeds(): Feed[] {
    return [...this.#slots.values()].flatMap(({ feed }) => feed ?? []);
  }

  /** Asks for the title if that has not been done. With `retry`, one that failed is asked for afresh. */
  async feed(name: string, retry: boolean): Promise<Feed> {
    const old = this.#slots.get(name);
    const slot = old && !(retry && old.feed?.fault) ? old : { opening: this.#open(name, old), usedAt: 0 };
    this.#slots.set(name, slot);
    slot.usedAt = this.#settings.platform.clock.now();
    try {
      slot.feed = await slot.opening;
    } catch (error) {
      if (this.#slots.get(name) === slot) this.#slots.delete(name);
      throw error;
    }
    return slot.feed;
  }

  /** A paused title goes on being received, until enough others have been opened after it. */
  async sweep(): Promise<void> {
    const idleSince = this.#settings.platform.clock.now() - IN_USE_SECONDS;
    const older = [...this.#slots].sort(([, a], [, b]) => b.usedAt - a.usedAt).slice(KEPT_TITLES);
    for (const [name, slot] of older) {
      if (slot.feed && slot.usedAt < idleSince) await this.#drop(name, slot);
    }
    await this.#evict();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#slots].map(([name, slot]) => this.#drop(name, slot)));
  }

  async #open(name: string, failed: Slot | undefined): Promise<Feed> {
    await failed?.feed?.viewing.buffer.close();
    const { log, platform } = this.#settings;
    const viewing = await Viewing.open(name, this.#folder, this.#source, this.#settings);
    log({ level: 'info', event: 'title-requested', title: name, message: `Receiving ${name}.` });
    viewing.done.catch((error) => {
      log({
        level: 'error',
        event: 'title-failed',
        title: name,
        message: `${name} has stopped: ${messageOf(error)}`,
      });
    });
    return new Feed(viewing, platform.clock);
  }

  async #drop(name: string, slot: Slot): Promise<void> {
    this.#slots.delete(name);
    const viewing = (await slot.opening.catch(() => undefined))?.viewing;
    viewing?.stop();
    await viewing?.done.catch(() => undefined);
    await viewing?.buffer.close();
  }

  /** Only titles that are not open are deleted, oldest first. */
  async #evict(): Promise<void> {
    if ([...this.#slots.values()].some(({ feed }) => !feed)) return;
    const names = (await readdir(this.#folder).catch(() => [])).filter((name) => BUFFER_NAME.test(name));
    const times = await Promise.all(
      names.map((name) => stat(join(this.#folder, name)).catch(() => undefined)),
    );
    const newest = names
      .map((name, index) => ({ name, time: times[index]?.mtimeMs ?? 0 }))
      .sort((a, b) => b.time - a.time);
    for (const { name } of newest.slice(KEPT_TITLES)) {
      if (this.feeds.some(({ viewing }) => bufferName(viewing.manifest) === name)) continue;
      await rm(join(this.#folder, name), { recursive: true, force: true }).catch(() => undefined);
    }
  }
}
