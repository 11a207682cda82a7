/**
 * LCT, ALC and FLUTE, with no sockets and no clock: the caller moves the datagrams and sets the pace.
 *
 * ```ts
 * import { objectCost, objectPackets, ObjectReceiver } from '@rondocast/flute';
 *
 * const bytes = new Uint8Array(100_000);
 * const coding = { symbolSize: 1400, blockSize: 64, parity: 8 };
 * const { packetCount, totalBytes } = objectCost(bytes.length, coding); // to pace by
 *
 * const receiver = new ObjectReceiver({ tsi: 7, accept: ({ toi, length }) => toi === 1 && length < 1e6 });
 * for (const packet of objectPackets({ tsi: 7, toi: 1, bytes, ...coding })) {
 *   const object = receiver.receive(packet);
 *   if (object) console.log(object.toi, object.bytes.length);
 * }
 * ```
 *
 * For an object that stays incomplete, `receiver.progress(tsi, toi)` gives its bytes and the ranges that are
 * missing. Fetch those elsewhere and `drop` it. `forget` an object that fails its hash, to receive it again.
 *
 * Objects have only numbers. `FileSender` and `FileReceiver` add FLUTE's table of names, types and hashes.
 *
 * A wrong argument throws a `RangeError`. A wrong datagram is counted, and never throws.
 *
 * @packageDocumentation
 */
export type { ByteRange, Progress } from './assembly.js';
export { type Coding, MAX_HEADER_BYTES, objectCost, type ObjectCost } from './coding.js';
export type { Clock } from './clock.js';
export type { FdtNamespace } from './fdt.js';
export {
  type FileCounters,
  FileReceiver,
  type FileReceiverOptions,
  type ReceivedFile,
} from './file-receiver.js';
export { FileSender, type FileSenderOptions, type OutgoingFile } from './file-sender.js';
export type { EncodingId, Fti } from './fti.js';
export { type Counters, ObjectReceiver, type ReceivedObject } from './object-receiver.js';
export { objectPackets, type OutgoingObject } from './object-sender.js';
export { type EncodingSymbol, type Packet, parsePacket } from './packet.js';
export type { ObjectInfo, ReceiverOptions } from './policy.js';
