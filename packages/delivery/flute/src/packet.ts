// The ALC packet (RFC 5775): an LCT header (RFC 5651, section 5.1), a FEC payload id and one symbol.
import { readUint, writeUint } from './big-endian.js';
import { type EncodingId, type Fti, isAddressable, isEncodingId, readFti, SCHEMES, writeFti } from './fti.js';

const LCT_VERSION = 1;
const FLUTE_VERSION = 2;
const EXT_FTI = 64;
const EXT_FDT = 192;
/** Extensions of this type and above are one word long, and have no length field. */
const FIRST_FIXED_EXTENSION = 128;
/** Flags, congestion control information, TSI and TOI, at one word each. */
const FIXED_BYTES = 16;
const PAYLOAD_ID_BYTES = 4;

/** FDT instance ids count up to this, and wrap. */
export const FDT_INSTANCE_IDS = 2 ** 20;

/** An ALC packet, as `parsePacket` reads it. */
export interface Packet {
  /** Transport session identifier. */
  readonly tsi: number;
  /** Transport object identifier. A packet that only closes the session has none. */
  readonly toi: number | undefined;
  /** The FEC encoding id, from the codepoint. */
  readonly encodingId: EncodingId;
  /** LCT's A flag: the sender is about to end the session. */
  readonly closeSession: boolean;
  /** LCT's B flag: the sender is about to stop sending this object. */
  readonly closeObject: boolean;
  /** How the object is cut. Absent if the header has no EXT_FTI. */
  readonly fti: Fti | undefined;
  /** Present if the packet carries part of a file delivery table. */
  readonly fdtInstanceId: number | undefined;
  /** Absent if the packet is a header alone. Its bytes are a view of the datagram. */
  readonly symbol: EncodingSymbol | undefined;
}

/** The payload of a packet: a piece of the object, or parity. */
export interface EncodingSymbol {
  /** The number of its source block, from 0. */
  readonly block: number;
  /** Within the block: source symbols from 0, then parity. */
  readonly id: number;
  /** The content, as a view of the datagram. */
  readonly bytes: Uint8Array;
}

/** Reads a datagram. Gives `undefined` if it is malformed, or of an unknown version or FEC scheme. */
export function parsePacket(datagram: Uint8Array): Packet | undefined {
  if (datagram.length < 4 || datagram[0] >> 4 !== LCT_VERSION) return undefined;
  const flags = datagram[1];
  const headerEnd = datagram[2] * 4;
  const encodingId = datagram[3];
  const halfWord = flags & 0x10 ? 2 : 0;
  const tsiSize = (flags >> 7) * 4 + halfWord;
  const toiSize = ((flags >> 5) & 3) * 4 + halfWord;
  const tsiStart = 8 + ((datagram[0] >> 2) & 3) * 4;
  let offset = tsiStart + tsiSize + toiSize;
  if (!isEncodingId(encodingId) || tsiSize === 0) return undefined;
  if (offset > headerEnd || headerEnd > datagram.length) return undefined;
  const toi = toiSize === 0 ? undefined : readUint(datagram, tsiStart + tsiSize, toiSize);
  if (toi !== undefined && toi > Number.MAX_SAFE_INTEGER) return undefined;

  let fti: Fti | undefined;
  let fdtInstanceId: number | undefined;
  while (offset < headerEnd) {
    const type = datagram[offset];
    const size = type >= FIRST_FIXED_EXTENSION ? 4 : datagram[offset + 1] * 4;
    if (size === 0 || offset + size > headerEnd) return undefined;
    if (type === EXT_FTI) {
      if (size !== SCHEMES[encodingId].ftiBytes) return undefined;
      fti = readFti(datagram, offset + 2, encodingId);
      if (!isAddressable(fti)) return undefined;
    } else if (type === EXT_FDT) {
      // Version 1 has the same header and table, so it is read too.
      const version = datagram[offset + 1] >> 4;
      if (version < 1 || version > FLUTE_VERSION) return undefined;
      fdtInstanceId = readUint(datagram, offset + 1, 3) % FDT_INSTANCE_IDS;
    }
    offset += size;
  }

  let symbol: EncodingSymbol | undefined;
  if (headerEnd < datagram.length) {
    if (toi === undefined || headerEnd + PAYLOAD_ID_BYTES > datagram.length) return undefined;
    const idSize = SCHEMES[encodingId].symbolIdBits / 8;
    symbol = {
      block: readUint(datagram, headerEnd, PAYLOAD_ID_BYTES - idSize),
      id: readUint(datagram, headerEnd + PAYLOAD_ID_BYTES - idSize, idSize),
      bytes: datagram.subarray(headerEnd + PAYLOAD_ID_BYTES),
    };
  }
  const tsi = readUint(datagram, tsiStart, tsiSize);
  const closeSession = (flags & 2) !== 0;
  const closeObject = (flags & 1) !== 0;
  return { tsi, toi, encodingId, closeSession, closeObject, fti, fdtInstanceId, symbol };
}

/** The bytes before the symbol in a packet from `buildHeader`, unless it carries an FDT. */
export function headerBytes(encodingId: EncodingId): number {
  return FIXED_BYTES + SCHEMES[encodingId].ftiBytes + PAYLOAD_ID_BYTES;
}

/** What every packet of an object starts with. Its last word is left for `writePayloadId`. */
export function buildHeader(tsi: number, toi: number, fti: Fti, fdtInstanceId?: number): Uint8Array {
  const header = new Uint8Array(headerBytes(fti.encodingId) + (fdtInstanceId === undefined ? 0 : 4));
  // 0xa0 says that TSI and TOI have 32 bits each. Other receivers mishandle more.
  header.set([LCT_VERSION << 4, 0xa0, (header.length - PAYLOAD_ID_BYTES) / 4, fti.encodingId]);
  writeUint(header, 8, 4, tsi);
  let offset = writeUint(header, 12, 4, toi);
  if (fdtInstanceId !== undefined) {
    header[offset] = EXT_FDT;
    offset = writeUint(header, offset + 1, 3, FLUTE_VERSION * FDT_INSTANCE_IDS + fdtInstanceId);
  }
  header.set([EXT_FTI, SCHEMES[fti.encodingId].ftiBytes / 4], offset);
  writeFti(header, offset + 2, fti);
  return header;
}

/** `header` with one more extension, which must state its own length correctly. */
export function extendHeader(header: Uint8Array, extension: Uint8Array): Uint8Array {
  const stated = extension[0] >= FIRST_FIXED_EXTENSION ? 4 : extension[1] * 4;
  const words = header[2] + stated / 4;
  if (stated !== extension.length || words > 255) {
    throw new RangeError('extension must be one whole LCT header extension that fits the header.');
  }
  const extended = Uint8Array.of(
    ...header.subarray(0, -PAYLOAD_ID_BYTES),
    ...extension,
    ...new Uint8Array(PAYLOAD_ID_BYTES),
  );
  extended[2] = words;
  return extended;
}

export function writePayloadId(header: Uint8Array, encodingId: EncodingId, block: number, id: number): void {
  const payloadId = (block << SCHEMES[encodingId].symbolIdBits) | id;
  const offset = header.length - PAYLOAD_ID_BYTES;
  header[offset] = payloadId >>> 24;
  header[offset + 1] = payloadId >>> 16;
  header[offset + 2] = payloadId >>> 8;
  header[offset + 3] = payloadId;
}
