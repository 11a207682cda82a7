import { checkWhole } from './check.js';
import { codec } from './codec.js';
import { type Coding, ftiOf, parityOf } from './coding.js';
import type { Fti } from './fti.js';
import { buildHeader, extendHeader, writePayloadId } from './packet.js';
import { Partition } from './partition.js';

/** The highest TSI or TOI that is sent. */
export const MAX_IDENTIFIER = 2 ** 32 - 1;

/** Packets are views of slabs of about this size, since a buffer for each would cost more than filling it. */
const SLAB_BYTES = 64 * 1024;

/** An object to send, and how to cut it. */
export interface OutgoingObject extends Coding {
  /** From 0 to 2³² − 1. */
  readonly tsi: number;
  /** From 1 to 2³² − 1. FLUTE keeps 0 for its file table. */
  readonly toi: number;
  /** The content. It is read as packets are generated, so leave it unchanged until the last packet. */
  readonly bytes: Uint8Array;
  /**
   * A complete LCT header extension of your own, which is added to each packet's header. `objectCost` does not count
   * it.
   */
  readonly extension?: Uint8Array;
  /**
   * Returns exactly `length` bytes to write the next packet into, so that a fast sender can reuse its buffers. By
   * default each packet gets new memory.
   */
  readonly allocate?: (length: number) => Uint8Array;
}

/**
 * Generates one pass of an object lazily: each block's source symbols, then its parity. Every packet carries the
 * FTI, and stays valid after the next is taken unless `allocate` reuses its memory. Call again for another pass.
 */
export function objectPackets(object: OutgoingObject): Generator<Uint8Array, void, void> {
  const { tsi, toi, bytes, extension, allocate } = object;
  checkWhole('tsi', tsi, 0, MAX_IDENTIFIER);
  checkWhole('toi', toi, 1, MAX_IDENTIFIER);
  const fti = ftiOf(bytes.length, object);
  const header = buildHeader(tsi, toi, fti);
  return packetize(extension ? extendHeader(header, extension) : header, fti, bytes, allocate);
}

/** Hands out new memory for packets that come to about `totalBytes` together. */
function slabs(totalBytes: number): (length: number) => Uint8Array {
  let slab = new ArrayBuffer(0);
  let used = 0;
  return (length) => {
    if (used + length > slab.byteLength) {
      slab = new ArrayBuffer(Math.max(length, Math.min(SLAB_BYTES, totalBytes)));
      used = 0;
    }
    used += length;
    return new Uint8Array(slab, used - length, length);
  };
}

/** Generates the packets of one pass. It overwrites the FEC payload id at the end of `header` for each. */
export function* packetize(
  header: Uint8Array,
  fti: Fti,
  object: Uint8Array,
  allocate = slabs(2 * (header.length + object.length)),
): Generator<Uint8Array, void, void> {
  if (object.length === 0) yield header;
  // A Node Buffer's own subarray is slower than that of a plain view.
  const bytes = new Uint8Array(object.buffer, object.byteOffset, object.length);
  const { encodingId, symbolSize } = fti;
  const partition = new Partition(fti);
  for (let block = 0; block < partition.blockCount; block++) {
    const start = partition.startOf(block) * symbolSize;
    const sourceCount = partition.sizeOf(block);
    const count = sourceCount + parityOf(fti, sourceCount);
    const symbols: Uint8Array[] = [];
    for (let id = 0; id < count; id++) {
      if (id < sourceCount)
        symbols.push(bytes.subarray(start + id * symbolSize, start + (id + 1) * symbolSize));
      else if (id === sourceCount) symbols.push(...parityFor(symbols, count - sourceCount, symbolSize));
      const packet = allocate(header.length + symbols[id].length);
      writePayloadId(header, encodingId, block, id);
      packet.set(header);
      packet.set(symbols[id], header.length);
      yield packet;
    }
  }
}

/** The object's last symbol is sent short, and coded as if zeros filled it. */
function parityFor(source: readonly Uint8Array[], count: number, symbolSize: number): Uint8Array[] {
  const whole = source.map((symbol) => {
    if (symbol.length === symbolSize) return symbol;
    const padded = new Uint8Array(symbolSize);
    padded.set(symbol);
    return padded;
  });
  return codec().encode(whole, count);
}
