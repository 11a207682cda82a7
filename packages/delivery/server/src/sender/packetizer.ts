import {
  type Coding,
  type FdtNamespace,
  FileSender,
  objectCost,
  objectPackets,
  type OutgoingObject,
  parsePacket,
} from '@rondocast/flute';
import { offsetExtension } from '@rondocast/wire';

/** An array will do. */
export interface Packets extends Iterable<Uint8Array> {
  readonly length: number;
}

/** Bytes that go out as one FLUTE object. */
export interface Payload {
  readonly tsi: number;
  readonly toi: number;
  /** Its name in the file table. */
  readonly location: string;
  /** Where the bytes lie in their title. */
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** The TOI after `toi`. 0 is for file tables, and 32 bits are sent. */
export const nextToi = (toi: number): number => (toi % (2 ** 32 - 1)) + 1;

/** The packets of an object, after a file table that describes it. They are made as they are taken, which spreads the work. */
export function packetsOf(
  payload: Payload,
  coding: Coding & { namespace?: FdtNamespace },
  allocate?: OutgoingObject['allocate'],
): Packets {
  const { tsi, toi, location, offset, bytes } = payload;
  const carousel = new FileSender({ ...coding, tsi, firstToi: toi, clock: () => Date.now() / 1000 });
  // The manifest has stronger hashes, and MD5 would take a fifth of the sender's time.
  carousel.add({ location, bytes, digest: false });
  const table: Uint8Array[] = [];
  for (const packet of carousel.pass()) {
    if (parsePacket(packet)?.toi === toi) break;
    table.push(packet);
  }
  const object = { ...coding, tsi, toi, bytes, allocate, extension: offsetExtension(offset) };
  return {
    length: table.length + objectCost(bytes.length, object).packetCount,
    *[Symbol.iterator]() {
      yield* table;
      yield* objectPackets(object);
    },
  };
}
