import type { Title } from '@rondocast/library';
import { messageOf, type Session } from '@rondocast/wire';
import type { Context } from '../context.js';
import type { Meter } from './meter.js';
import { HOPELESS_SECONDS } from './pacer.js';
import { Packetizer } from './packetizer.js';

/** Bytes `from` to `to` of a title, to go out as one FLUTE object between two times on the server's clock. */
export interface MediaObject {
  readonly group: string;
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

/** Reads the objects of one title from disk, and hands their packets to the pacer. */
export class Emitter {
  readonly #title: Title;
  readonly #session: Session;
  readonly #context: Context;
  readonly #meter: Meter;
  readonly #packetizer: Packetizer;
  readonly #onAir = new Set<MediaObject>();
  /** Objects that are being read, oldest first. */
  readonly #reading = new Set<MediaObject>();
  #failing = false;

  constructor(title: Title, session: Session, context: Context, meter: Meter) {
    this.#title = title;
    this.#session = session;
    this.#context = context;
    this.#meter = meter;
    this.#packetizer = new Packetizer(session.tsi, context.coding);
  }

  /** Sends an object of a schedule, or leaves it out if it cannot be on time. */
  emitOnTime(object: MediaObject): void {
    const [oldest] = this.#reading;
    // When the disk or the processor cannot keep up, taking on more would make every object too late.
    const isHopeless =
      Math.min(object.start + HOPELESS_SECONDS, oldest?.end ?? Infinity) < this.#context.clock.now();
    if (isHopeless) return this.#meter.add('lateObjects', 1);
    this.#reading.add(object);
    void this.#read(object).then((bytes) => {
      this.#reading.delete(object);
      return bytes && this.#send(object, bytes);
    });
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

  async #read({ from, to }: MediaObject): Promise<Uint8Array | undefined> {
    const { buffers, log } = this.#context;
    const { name } = this.#title;
    try {
      const bytes = await this.#title.read(from, to, buffers.take(to - from));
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
    const { group, start, end, from } = object;
    const { buffers, pacer } = this.#context;
    const packets = this.#packetizer.packets(
      `rondo:${this.#title.heading.id.slice(0, 16)}/${from}`,
      bytes,
      from,
    );
    const to = { group, port: this.#session.port };
    this.#meter.add('mediaBytes', bytes.length);
    this.#onAir.add(object);
    await new Promise<void>((done) => pacer.add({ packets, to, start, end, meter: this.#meter, done }));
    this.#onAir.delete(object);
    buffers.give(bytes);
  }
}
