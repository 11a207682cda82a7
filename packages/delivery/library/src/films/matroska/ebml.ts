// EBML (RFC 8794), and the elements of Matroska (RFC 9559) that are read.
import type { Cursor } from '../film-file.js';

export const ID = {
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  duration: 0x4489,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  flagDefault: 0x88,
  flagForced: 0x55aa,
  flagHearingImpaired: 0x55ab,
  defaultDuration: 0x23e383,
  name: 0x536e,
  language: 0x22b59c,
  languageBcp47: 0x22b59d,
  codec: 0x86,
  codecPrivate: 0x63a2,
  codecDelay: 0x56aa,
  additionMapping: 0x41e4,
  additionType: 0x41e7,
  additionData: 0x41ed,
  video: 0xe0,
  pixelWidth: 0xb0,
  pixelHeight: 0xba,
  displayWidth: 0x54b0,
  displayHeight: 0x54ba,
  colour: 0x55b0,
  matrixCoefficients: 0x55b1,
  range: 0x55b9,
  transfer: 0x55ba,
  primaries: 0x55bb,
  maxContentLight: 0x55bc,
  maxFrameLight: 0x55bd,
  mastering: 0x55d0,
  /** Green, blue and white follow, each as x and y, and then the most and the least luminance. */
  redX: 0x55d1,
  projection: 0x7670,
  poseRoll: 0x7675,
  audio: 0xe1,
  samplingFrequency: 0xb5,
  channels: 0x9f,
  bitDepth: 0x6264,
  encodings: 0x6d80,
  encoding: 0x6240,
  compression: 0x5034,
  compressionAlgorithm: 0x4254,
  compressionSettings: 0x4255,
  encryption: 0x5035,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
  blockDuration: 0x9b,
  referenceBlock: 0xfb,
} as const;

/** The bytes of a number whose first byte is `first`. Above 8 if no number starts so. */
export const widthOf = (first: number): number => Math.clz32(first) - 23;

/** A number of variable width. With every bit set it means "unknown", which is Infinity here if `orUnknown`. */
export function readNumber(cursor: Pick<Cursor, 'uint'>, orUnknown = false): number {
  const first = cursor.uint(1);
  const width = widthOf(first);
  if (width > 8) throw new RangeError('a number is damaged');
  let value = first & (0xff >> width);
  let allSet = value === 0xff >> width;
  for (let index = 1; index < width; index++) {
    const byte = cursor.uint(1);
    value = 256 * value + byte;
    allSet &&= byte === 0xff;
  }
  return allSet && orUnknown ? Infinity : value;
}

/** Reads an element's header. */
export function readHeader(cursor: Pick<Cursor, 'uint'>): { id: number; size: number } {
  const first = cursor.uint(1);
  const width = widthOf(first);
  if (width > 4) throw new RangeError('an element is damaged');
  return { id: first * 256 ** (width - 1) + cursor.uint(width - 1), size: readNumber(cursor, true) };
}

const bigEndian = (bytes: Buffer): number => bytes.reduce((value, byte) => 256 * value + byte, 0);

/** The content of an element that holds others, in memory. */
export class Element {
  readonly #children: { id: number; content: Buffer }[] = [];

  constructor(bytes: Buffer = Buffer.alloc(0)) {
    let at = 0;
    const take = (length: number): Buffer => bytes.subarray(at, (at += length));
    while (at < bytes.length) {
      const { id, size } = readHeader({ uint: (length) => bigEndian(take(length)) });
      this.#children.push({ id, content: take(size) });
    }
  }

  bytes(id: number): Buffer | undefined {
    return this.#children.find((child) => child.id === id)?.content;
  }

  all(id: number): Element[] {
    return this.#children.filter((child) => child.id === id).map(({ content }) => new Element(content));
  }

  /** An empty one if it is missing. */
  child(id: number): Element {
    return new Element(this.bytes(id));
  }

  uint(id: number): number | undefined {
    const bytes = this.bytes(id);
    return bytes && bigEndian(bytes);
  }

  float(id: number): number | undefined {
    const bytes = this.bytes(id);
    return bytes?.length === 4 ? bytes.readFloatBE() : bytes?.length === 8 ? bytes.readDoubleBE() : undefined;
  }

  text(id: number): string | undefined {
    return this.bytes(id)?.toString().replaceAll('\0', '') || undefined;
  }
}
