import { type Coding, type FdtNamespace, MAX_HEADER_BYTES, objectCost } from '@rondocast/flute';
import { InputError } from '@rondocast/model';
import { CIPHER_BYTES, EXTENSION_BYTES, OBJECT_SECONDS } from '@rondocast/wire';

const IP_HEADER_BYTES = { 4: 20, 6: 40 };
const UDP_HEADER_BYTES = 8;
const FLUTE_HEADER_BYTES = MAX_HEADER_BYTES + EXTENSION_BYTES;
const LARGEST_SYMBOL = 1400;
const BLOCK_SYMBOLS = 100;
/** A file table of one entry with its headers and parity, rounded up. */
const TABLE_BYTES = 1100;
/** With fewer symbols than this in an object, rounding its parity up costs more than the parity itself. */
const EFFICIENT_SYMBOLS = 32;

/** The largest IP packet on Ethernet. */
export const ETHERNET_MTU = 1500;
/** With the timestamp option, which Linux always sends. */
const TCP_HEADER_BYTES = 32;
/** TLS cuts each write into records. The header is that of TLS 1.2, which is the longer one. */
const TLS_RECORD = { payloadBytes: 2 ** 14, headerBytes: 29 };

/** The headers of an HTTP answer, and the acknowledgement of its request. */
export const ANSWER_BYTES = 350;

/** What lies between a title's bytes and the wire. */
export interface Transport {
  /** Parity as a share of the media, from 0 to 1. */
  readonly fec: number;
  readonly mtu: number;
  /** The IP version. Default: 4. */
  readonly family?: 4 | 6;
  readonly isEncrypted?: boolean;
  readonly hasTls?: boolean;
  readonly namespace?: FdtNamespace;
}

/** How objects are cut into packets, and what each layer below adds to them. */
export interface LinkCoding extends Required<Coding> {
  readonly namespace?: FdtNamespace;
  readonly ipHeaderBytes: number;
  /** What encryption, UDP and IP add to each FLUTE packet. */
  readonly wrapperBytes: number;
  readonly hasTls: boolean;
}

/** Throws `InputError`. */
export function codingFor({
  fec,
  mtu,
  family = 4,
  isEncrypted,
  hasTls = false,
  namespace,
}: Transport): LinkCoding {
  if (!(fec >= 0 && fec <= 1))
    throw new InputError(`the FEC share must be from 0 to 100%, not ${fec * 100}%`);
  if (!(Number.isInteger(mtu) && mtu >= 576)) throw new InputError(`the MTU must be from 576, not ${mtu}`);
  const ipHeaderBytes = IP_HEADER_BYTES[family];
  const wrapperBytes = ipHeaderBytes + UDP_HEADER_BYTES + (isEncrypted ? CIPHER_BYTES : 0);
  const symbolSize = Math.min(LARGEST_SYMBOL, mtu - wrapperBytes - FLUTE_HEADER_BYTES);
  const parity = Math.round(fec * BLOCK_SYMBOLS);
  return { symbolSize, blockSize: BLOCK_SYMBOLS, parity, namespace, ipHeaderBytes, wrapperBytes, hasTls };
}

/** The size of a packet that carries a whole symbol, down to IP. No packet is larger. */
export function fullPacketBytes(coding: LinkCoding): number {
  return objectCost(coding.symbolSize, coding).largestPacketBytes + EXTENSION_BYTES + coding.wrapperBytes;
}

/** The same packet as a socket is given it. */
export function fullDatagramBytes(coding: LinkCoding): number {
  return fullPacketBytes(coding) - coding.ipHeaderBytes - UDP_HEADER_BYTES;
}

/** The floor on a protocol's segments, in seconds, for a title of this mean rate. */
export function shortestSegment({ symbolSize }: LinkCoding, bitsPerSecond: number): number {
  return Math.min(OBJECT_SECONDS, (8 * symbolSize * EFFICIENT_SYMBOLS) / bitsPerSecond);
}

/** What a title costs on the wire where it is densest, in bits a second. */
export interface WireRate {
  /** For each multiple of the play rate. */
  readonly perChannel: number;
  /** For each group in use, however slow: a file table and rounded-up parity with every object. */
  readonly perGroup: number;
}

export function wireRate(coding: LinkCoding, peakBitsPerSecond: number): WireRate {
  const { symbolSize, blockSize, parity, wrapperBytes } = coding;
  const headerBytes = wrapperBytes + FLUTE_HEADER_BYTES;
  const packetBytes = symbolSize + headerBytes;
  const packetsPerSymbol = 1 + (parity + (parity > 0 ? 1 : 0)) / blockSize;
  const perObject = TABLE_BYTES + headerBytes + (parity > 0 ? packetBytes : 0);
  return {
    perChannel: ((peakBitsPerSecond * packetBytes) / symbolSize) * packetsPerSymbol,
    // Objects are cut evenly, so they may be as short as half of the longest.
    perGroup: (8 * perObject) / (OBJECT_SECONDS / 2),
  };
}

/** What a file costs as multicast, in bytes down to IP. */
export function multicastCost(coding: LinkCoding, bytes: number): number {
  const { perChannel, perGroup } = wireRate(coding, 8 * bytes);
  return (perChannel + (perGroup * OBJECT_SECONDS) / 2) / 8;
}

const segmentBytes = ({ ipHeaderBytes }: LinkCoding): number =>
  ETHERNET_MTU - ipHeaderBytes - TCP_HEADER_BYTES;

const tlsCost = ({ hasTls }: LinkCoding, bytes: number): number =>
  hasTls ? TLS_RECORD.headerBytes * Math.ceil(bytes / TLS_RECORD.payloadBytes) : 0;

/** What one write of `bytes` to an HTTP connection costs, in bytes down to IP. */
export function tcpCost(coding: LinkCoding, bytes: number): number {
  const payload = bytes + tlsCost(coding, bytes);
  return payload + (coding.ipHeaderBytes + TCP_HEADER_BYTES) * Math.ceil(payload / segmentBytes(coding));
}

/** The largest write of at most about `bytes` that fills its TCP segments, and fills at least one. */
export function wholeSegments(coding: LinkCoding, bytes: number): number {
  const payload = segmentBytes(coding) * Math.max(1, Math.floor(bytes / segmentBytes(coding)));
  return payload - tlsCost(coding, payload);
}
