import { randomInt } from 'node:crypto';
import type { Title } from '@rondocast/library';
import { messageOf, type Session } from '@rondocast/wire';
import type { Context } from '../context.js';
import type { Meter } from '../link/meter.js';
import { HOPELESS_SECONDS } from './job.js';
import { nextToi } from './packetizer.js';

/** Bytes `from` to `to` of a title, to go out as one FLUTE object between two times on the server's clock. */
export interface MediaObject {
  readonly group: string;
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

/** Reads the objects of one title from disk, and hands them to the sender. */
export class Emitter {
  readonly #title: Title;
  readonly #session: Session;
  readonly #context: Context;
  readonly #meter: Meter;
  readonly #onAir = new Set<MediaObject>();
  /** Objects that are being read, oldest first. */
  readonly #reading = new Set<MediaObject>();
  #toi: number;
  #failing = false;
  #isClosed = false;

  constructor(title: Title, session: Session, context: Context, meter: Meter) {
    this.#title = title;
    this.#session = session;
    this.#context = context;
    this.#meter = meter;
    // Under a session number that it has seen before, a receiver would take a new object for one that it has.
    this.#toi = context.tsi === undefined ? 0 : randomInt(2 ** 32 - 1);
  }

  /** Sends an object of a schedule, or leaves it out if it cannot be on time. Resolves when the sender has it. */
  async emitOnTime(object: MediaObject): Promise<void> {
    const [oldest] = this.#reading;
    // When the disk or the processor cannot keep up, taking on more would make every object too late.
    const isHopeless =
      Math.min(object.start + HOPELESS_SECONDS, oldest?.end ?? Infinity) < this.#context.clock.now();
    if (isHopeless) return this.#meter.add('lateObjects', 1);
    this.#reading.add(object);
    const bytes = await this.#read(object);
    this.#reading.delete(object);
    if (bytes) void this.#send(object, bytes);
  }

  /** Sends an object as soon as it is read, over as long a time. Resolves when its last packet has left. */
  async emitSoon(object: MediaObject): Promise<void> {
    const bytes = await this.#read(object);
    const delay = Math.max(0, this.#context.clock.now() - object.start);
    if (bytes) await this.#send({ ...object, start: object.start + delay, end: object.end + delay }, bytes);
  }

  groupsInUse(now: number): number {
    const current = [...this.#onAir].filter(({ start }) => start <= now);
    return new Set(current.map(({ group }) => group)).size;
  }

  /** Takes back what has not left yet. */
  close(): void {
    this.#isClosed = true;
    this.#context.sender.drop(this.#meter);
  }

  async #read({ from, to }: MediaObject): Promise<Uint8Array | undefined> {
    const { sender, log } = this.#context;
    const { name } = this.#title;
    try {
      const bytes = await this.#title.read(from, to, sender.buffers.take(to - from));
      this.#failing = false;
      return bytes;
    } catch (error) {
      const message = `${name} cannot be sent: ${messageOf(error)}`;
      if (!this.#failing) log({ level: 'error', event: 'read-failed', title: name, message });
      this.#failing = true;
      this.#meter.add('lateObjects', 1);
      return undefined;
    }
  }

  async #send(object: MediaObject, bytes: Uint8Array): Promise<void> {
    if (this.#isClosed) return;
    const { group, start, end, from: offset } = object;
    const { tsi, port } = this.#session;
    const location = `rondo:${this.#title.heading.id.slice(0, 16)}/${offset}`;
    const content = { tsi, toi: (this.#toi = nextToi(this.#toi)), location, offset, bytes };
    this.#onAir.add(object);
    await this.#context.sender.send({ content, to: { group, port }, start, end }, this.#meter);
    this.#onAir.delete(object);
    this.#context.sender.buffers.give(bytes);
    if (!this.#isClosed) this.#meter.add('mediaBytes', bytes.length);
  }
}
