import { checkWhole } from './check.js';
import { type Fti, isAddressable, NO_CODE, REED_SOLOMON, SCHEMES } from './fti.js';
import { headerBytes } from './packet.js';
import { Partition } from './partition.js';

/** The most bytes that a packet adds to its symbol. UDP and IP add 28 more, or 48 with IPv6. */
export const MAX_HEADER_BYTES = 40;

const MAX_UDP_PAYLOAD = 65_507;

/** How a sender cuts and protects an object. */
export interface Coding {
  /** Bytes of the object in each packet. Default: 1,400, which fits an MTU of 1,500 with IPv4 or IPv6. */
  readonly symbolSize?: number;
  /** The most source symbols in a block. With parity, the two add up to at most 255. Default: 64. */
  readonly blockSize?: number;
  /**
   * Parity symbols for a full block. A shorter block gets its share, rounded up. With 0, the default, packets
   * use FEC encoding id 0; otherwise id 5.
   */
  readonly parity?: number;
}

/** What one pass of an object costs. Sizes are of UDP payloads. */
export interface ObjectCost {
  /** Source and parity packets together. */
  readonly packetCount: number;
  /** How many of the packets carry parity. */
  readonly parityCount: number;
  /** The object, its parity and all headers. */
  readonly totalBytes: number;
  /** The header of one packet. */
  readonly headerBytes: number;
  /** The size of the largest packet, with its header. */
  readonly largestPacketBytes: number;
}

export function ftiOf(length: number, { symbolSize = 1400, blockSize = 64, parity = 0 }: Coding): Fti {
  const encodingId = parity === 0 ? NO_CODE : REED_SOLOMON;
  const { maxSymbols } = SCHEMES[encodingId];
  checkWhole('length', length, 0, 2 ** 48 - 1);
  checkWhole('symbolSize', symbolSize, 1, MAX_UDP_PAYLOAD - MAX_HEADER_BYTES);
  checkWhole('parity', parity, 0, maxSymbols - 1);
  checkWhole(`With parity ${parity}, blockSize`, blockSize, 1, maxSymbols - parity);
  const fti: Fti = {
    encodingId,
    length,
    // Parity is always a whole symbol, so an object shorter than one gets a symbol of its own size.
    symbolSize: Math.max(1, Math.min(symbolSize, length)),
    blockSize,
    maxSymbols: blockSize + parity,
  };
  if (!isAddressable(fti)) {
    throw new RangeError(`An object of ${length} bytes has too many blocks. Raise blockSize or symbolSize.`);
  }
  return fti;
}

/**
 * The parity symbols for a block of `sourceCount` symbols, rounded up. RFC 5510, section 6.2, rounds down, which
 * would leave a short block with no parity at all.
 */
export function parityOf({ blockSize, maxSymbols }: Fti, sourceCount: number): number {
  return Math.ceil((sourceCount * (maxSymbols - blockSize)) / blockSize);
}

/** Exactly what `objectPackets` will produce for an object of `length` bytes. */
export function objectCost(length: number, coding: Coding = {}): ObjectCost {
  const fti = ftiOf(length, coding);
  const { symbolCount, blockCount, largeCount, smallSize } = new Partition(fti);
  const parityCount =
    largeCount * parityOf(fti, smallSize + 1) + (blockCount - largeCount) * parityOf(fti, smallSize);
  const packetCount = Math.max(1, symbolCount + parityCount);
  const header = headerBytes(fti.encodingId);
  return {
    packetCount,
    parityCount,
    totalBytes: length + parityCount * fti.symbolSize + packetCount * header,
    headerBytes: header,
    largestPacketBytes: header + Math.min(length, fti.symbolSize),
  };
}
