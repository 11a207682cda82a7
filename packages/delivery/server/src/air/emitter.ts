import type { Coding, FdtNamespace } from '@rondocast/flute';
import { groupOf, type Log, messageOf, type Session } from '@rondocast/wire';
import type { Title } from '@rondocast/library';
import type { BufferPool } from './buffer-pool.js';
import type { Cut } from './cutter.js';
import type { Meter } from './meter.js';
import { HOPELESS_SECONDS, type Pacer } from './pacer.js';
import { Packetizer } from './packetizer.js';

/** What the titles of one server share. */
export interface Air {
  readonly pacer: Pacer;
  readonly buffers: BufferPool;
  readonly coding: Required<Coding> & { readonly namespace?: FdtNamespace };
  readonly log: Log;
}

/** Reads the objects of one title from disk, and hands their packets to the pacer. */
export class Emitter {
  readonly #title: Title;
  readonly #session: Session;
  readonly #air: Air;
  readonly #meter: Meter;
  readonly #packetizer: Packetizer;
  #onAir: Cut[] = [];
  /** Objects that are being read, oldest first. */
  readonly #reading = new Set<Cut>();
  #failing = false;

  constructor(title: Title, session: Session, air: Air, meter: Meter) {
    this.#title = title;
    this.#session = session;
    this.#air = air;
    this.#meter = meter;
    this.#packetizer = new Packetizer(session.tsi, air.coding);
  }

  /** The times of `cut` are on the server's clock. It never rejects. */
  async emit(cut: Cut, now: number): Promise<void> {
    const { channel, start, end, from, to } = cut;
    const { name, heading } = this.#title;
    const [oldest] = this.#reading;
    // When the disk or the processor cannot keep up, taking on more would make every object too late.
    if (Math.min(start + HOPELESS_SECONDS, oldest?.end ?? Infinity) < now)
      return this.#meter.add('lateObjects', 1);
    this.#reading.add(cut);
    if (this.#onAir[0]?.end < now - 1) this.#onAir = this.#onAir.filter((other) => other.end > now);
    this.#onAir.push(cut);
    try {
      const { buffers, pacer } = this.#air;
      const bytes = await this.#title.read(from, to, buffers.take(to - from));
      const packets = this.#packetizer.packets(`rondo:${heading.id.slice(0, 16)}/${from}`, bytes, from);
      const destination = { group: groupOf(this.#session, channel), port: this.#session.port };
      pacer.add({
        packets,
        to: destination,
        start,
        end,
        meter: this.#meter,
        done: () => buffers.give(bytes),
      });
      this.#meter.add('mediaBytes', bytes.length);
      this.#failing = false;
    } catch (error) {
      const message = `${name} cannot be sent: ${messageOf(error)}`;
      if (!this.#failing) this.#air.log({ level: 'error', event: 'read-failed', title: name, message });
      this.#failing = true;
      this.#meter.add('lateObjects', 1);
    } finally {
      this.#reading.delete(cut);
    }
  }

  channelsInUse(now: number): number {
    const current = this.#onAir.filter(({ start, end }) => start <= now && now < end);
    return new Set(current.map(({ channel }) => channel)).size;
  }
}
