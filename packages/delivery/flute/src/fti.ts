import { readUint, writeUint } from './big-endian.js';

/** Compact No-Code (RFC 5445). */
export const NO_CODE = 0;
/** Reed-Solomon over GF(256) (RFC 5510). */
export const REED_SOLOMON = 5;

/** A FEC encoding id: 0 for Compact No-Code (RFC 5445), or 5 for Reed-Solomon (RFC 5510). */
export type EncodingId = 0 | 5;

/** FEC Object Transmission Information: how an object is cut into blocks and symbols. */
export interface Fti {
  /** The FEC scheme that the object is sent with. */
  readonly encodingId: EncodingId;
  /** Bytes in the object. */
  readonly length: number;
  /** Bytes in a symbol. */
  readonly symbolSize: number;
  /** The most source symbols in a block. */
  readonly blockSize: number;
  /** The most symbols in a block, parity included. */
  readonly maxSymbols: number;
}

interface Scheme {
  /** The size of EXT_FTI, with its type and length. */
  readonly ftiBytes: number;
  /** The symbol id's share of the 32-bit FEC payload id. The block number has the rest. */
  readonly symbolIdBits: number;
  readonly maxSymbols: number;
}

export const SCHEMES: Readonly<Record<EncodingId, Scheme>> = {
  [NO_CODE]: { ftiBytes: 16, symbolIdBits: 16, maxSymbols: 2 ** 16 },
  [REED_SOLOMON]: { ftiBytes: 12, symbolIdBits: 8, maxSymbols: 255 },
};

export function isEncodingId(id: number | undefined): id is EncodingId {
  return id === NO_CODE || id === REED_SOLOMON;
}

/** Whether the FEC payload id can address every symbol of the object. */
export function isAddressable({ encodingId, length, symbolSize, blockSize }: Fti): boolean {
  if (symbolSize < 1 || blockSize < 1) return false;
  const { symbolIdBits, maxSymbols } = SCHEMES[encodingId];
  const symbols = Math.ceil(length / symbolSize);
  return Math.min(symbols, blockSize) <= maxSymbols && symbols / blockSize <= 2 ** (32 - symbolIdBits);
}

/** Whether two descriptions give the same symbols. The amount of parity may differ from pass to pass. */
export function cutAlike(a: Fti, b: Fti): boolean {
  return (
    a.encodingId === b.encodingId &&
    a.length === b.length &&
    a.symbolSize === b.symbolSize &&
    a.blockSize === b.blockSize
  );
}

/** Reads the body of EXT_FTI, which starts after the extension's type and length. */
export function readFti(bytes: Uint8Array, offset: number, encodingId: EncodingId): Fti {
  const length = readUint(bytes, offset, 6);
  if (encodingId === NO_CODE) {
    const blockSize = readUint(bytes, offset + 10, 4);
    return {
      encodingId,
      length,
      symbolSize: readUint(bytes, offset + 8, 2),
      blockSize,
      maxSymbols: blockSize,
    };
  }
  const symbolSize = readUint(bytes, offset + 6, 2);
  return { encodingId, length, symbolSize, blockSize: bytes[offset + 8], maxSymbols: bytes[offset + 9] };
}

export function writeFti(bytes: Uint8Array, offset: number, fti: Fti): void {
  writeUint(bytes, offset, 6, fti.length);
  if (fti.encodingId === NO_CODE) {
    writeUint(bytes, offset + 8, 2, fti.symbolSize);
    writeUint(bytes, offset + 10, 4, fti.blockSize);
  } else {
    writeUint(bytes, offset + 6, 2, fti.symbolSize);
    bytes[offset + 8] = fti.blockSize;
    bytes[offset + 9] = fti.maxSymbols;
  }
}
