import {
  type Coding,
  type FdtNamespace,
  FileSender,
  objectCost,
  objectPackets,
  parsePacket,
} from '@rondocast/flute';
import { offsetExtension } from '@rondocast/wire';

/** An array will do. */
export interface Packets extends Iterable<Uint8Array> {
  readonly length: number;
}

/** Turns the objects of one session into FLUTE packets, each object after a file table that describes it. */
export class Packetizer {
  readonly #session: Coding & { tsi: number };
  readonly #tables: FileSender;

  constructor(tsi: number, coding: Coding & { namespace?: FdtNamespace }) {
    this.#session = { ...coding, tsi };
    this.#tables = new FileSender({ ...coding, tsi, clock: () => Date.now() / 1000 });
  }

  /** Packets are made as they are taken, which spreads the work. `offset` is where the bytes lie in the title. */
  packets(location: string, bytes: Uint8Array, offset: number): Packets {
    // The manifest has stronger hashes, and MD5 would take a fifth of the sender's time.
    const toi = this.#tables.add({ location, bytes, digest: false });
    const table: Uint8Array[] = [];
    for (const packet of this.#tables.pass()) {
      if (parsePacket(packet)?.toi === toi) break;
      table.push(packet);
    }
    this.#tables.remove(location);
    const object = { ...this.#session, toi, bytes, extension: offsetExtension(offset) };
    return {
      length: table.length + objectCost(bytes.length, object).packetCount,
      *[Symbol.iterator]() {
        yield* table;
        yield* objectPackets(object);
      },
    };
  }
}
