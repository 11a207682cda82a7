import { type Coding, MAX_HEADER_BYTES } from '@rondocast/flute';
import { InputError } from '@rondocast/model';
import { EXTENSION_BYTES, OBJECT_SECONDS } from '@rondocast/wire';

/** IPv4 and UDP. */
export const IP_HEADER_BYTES = 28;
const HEADER_BYTES = IP_HEADER_BYTES + MAX_HEADER_BYTES + EXTENSION_BYTES;
const LARGEST_SYMBOL = 1400;
const BLOCK_SYMBOLS = 100;
/** A file table of one entry with its headers and parity, rounded up. */
const TABLE_BYTES = 1100;
/** Fewer than this in an object, and rounding its parity up costs more than the parity itself. */
const EFFICIENT_SYMBOLS = 32;

/** `fec` is parity as a share of the media, from 0 to 1. */
export function codingFor(fec: number, mtu: number): Required<Coding> {
  if (!(fec >= 0 && fec <= 1))
    throw new InputError(`the FEC share must be from 0 to 100%, not ${fec * 100}%`);
  if (!(Number.isInteger(mtu) && mtu >= 576)) throw new InputError(`the MTU must be from 576, not ${mtu}`);
  const symbolSize = Math.min(LARGEST_SYMBOL, mtu - HEADER_BYTES);
  return { symbolSize, blockSize: BLOCK_SYMBOLS, parity: Math.round(fec * BLOCK_SYMBOLS) };
}

/** The floor on a protocol's segments, in seconds, for a title of this mean rate. */
export function shortestSegment({ symbolSize }: Required<Coding>, bitsPerSecond: number): number {
  return Math.min(OBJECT_SECONDS, (8 * symbolSize * EFFICIENT_SYMBOLS) / bitsPerSecond);
}

/** What a title costs on the wire where it is densest, in bits a second. */
export interface WireRate {
  /** For each multiple of the play rate. */
  readonly perChannel: number;
  /** For each group in use, however slow: a file table and rounded-up parity with every object. */
  readonly perGroup: number;
}

export function wireRate(coding: Required<Coding>, peakBitsPerSecond: number): WireRate {
  const { symbolSize, blockSize, parity } = coding;
  const packetBytes = symbolSize + HEADER_BYTES;
  const packetsPerSymbol = 1 + (parity + (parity > 0 ? 1 : 0)) / blockSize;
  const perObject = TABLE_BYTES + HEADER_BYTES + (parity > 0 ? packetBytes : 0);
  return {
    perChannel: ((peakBitsPerSecond * packetBytes) / symbolSize) * packetsPerSymbol,
    // Objects are cut evenly, so they may be as short as half of the longest.
    perGroup: (8 * perObject) / (OBJECT_SECONDS / 2),
  };
}

/** What a file costs as multicast, in bytes down to IP. */
export function multicastCost(coding: Required<Coding>, bytes: number): number {
  const { perChannel, perGroup } = wireRate(coding, 8 * bytes);
  return (perChannel + (perGroup * OBJECT_SECONDS) / 2) / 8;
}

/** The payload of a TCP segment on Ethernet, and its IP and TCP headers with timestamps. */
const TCP = { payloadBytes: 1448, headerBytes: 52 };

/** The headers of an HTTP answer, and the acknowledgement of its request. */
export const ANSWER_BYTES = 350;

/** What one write of `bytes` to a TCP connection costs, in bytes down to IP. */
export function tcpCost(bytes: number): number {
  return bytes + TCP.headerBytes * Math.ceil(bytes / TCP.payloadBytes);
}

/** The most whole TCP segments that fit in `bytes`, and at least one. */
export function wholeSegments(bytes: number): number {
  return TCP.payloadBytes * Math.max(1, Math.floor(bytes / TCP.payloadBytes));
}
