// MP4 sample entries. Every track is described by one, whatever container it came from.
import { box, boxesOf, contentOf, typeOf, u16, u32, u8, zeros } from './boxes.js';

export const VIDEO_FIELDS_END = 86;
export const AUDIO_FIELDS_END = 36;

/** MPEG-4 object types, which tell apart the codecs that share the entry `mp4a`. */
export const OBJECT_TYPES = { aac: 0x40, mp3: 0x6b, dts: 0xa9, vorbis: 0xdd } as const;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface SoundFormat {
  readonly channels: number;
  /** Samples a second. */
  readonly rate: number;
  /** Bits a sample. Default: 16. */
  readonly depth?: number;
}

export function videoEntry(type: string, { width, height }: Size, ...boxes: Buffer[]): Buffer {
  const dotsPerInch = u32(72 << 16, 72 << 16);
  const fields = [zeros(6), u16(1), zeros(16), u16(width, height), dotsPerInch, zeros(4), u16(1), zeros(32)];
  return box(type, ...fields, u16(24, 0xffff), ...boxes);
}

export function audioEntry(type: string, format: SoundFormat, ...boxes: Buffer[]): Buffer {
  const { channels, rate, depth = 16 } = format;
  // A rate too high for its field is halved until it fits. The codec's own header has the true one.
  const stated = rate / 2 ** Math.max(0, Math.ceil(Math.log2(rate / 0xffff)));
  return box(type, zeros(6), u16(1), zeros(8), u16(channels, depth, 0, 0, stated, 0), ...boxes);
}

function descriptor(tag: number, ...content: Uint8Array[]): Buffer {
  const size = content.reduce((sum, { length }) => sum + length, 0);
  const digits = [21, 14, 7].map((shift) => 0x80 | (size >> shift));
  return Buffer.concat([u8(tag, ...digits, size & 0x7f), ...content]);
}

export function mpeg4Entry(objectType: number, format: SoundFormat, config?: Uint8Array): Buffer {
  const decoder = descriptor(4, u8(objectType, 0x15), zeros(11), ...(config ? [descriptor(5, config)] : []));
  return audioEntry(
    'mp4a',
    format,
    box('esds', u32(0), descriptor(3, zeros(3), decoder, descriptor(6, u8(2)))),
  );
}

export const videoBoxes = (entry: Buffer): Buffer[] => boxesOf(entry.subarray(VIDEO_FIELDS_END));
export const audioBoxes = (entry: Buffer): Buffer[] => boxesOf(entry.subarray(AUDIO_FIELDS_END));

export const sizeIn = (entry: Buffer): Size => ({
  width: entry.readUInt16BE(32),
  height: entry.readUInt16BE(34),
});

/** The object type and the decoder's configuration of an `mp4a` or `mp4v` entry. */
export function mpeg4Config(entry: Buffer): { objectType: number; config: Buffer } | undefined {
  const esds = contentOf(typeOf(entry) === 'mp4v' ? videoBoxes(entry) : audioBoxes(entry), 'esds');
  if (!esds) return undefined;
  let at = 4;
  const enter = (): number => {
    let size = 0;
    do size = 128 * size + (esds[++at] & 0x7f);
    while (esds[at] & 0x80);
    at++;
    return size;
  };
  enter();
  const flags = esds[at + 2];
  at += 3 + (flags & 0x80 ? 2 : 0);
  at += (flags & 0x40 ? esds[at] + 1 : 0) + (flags & 0x20 ? 2 : 0);
  enter();
  const objectType = esds[at];
  at += 13;
  const size = esds[at] === 5 ? enter() : 0;
  return { objectType, config: esds.subarray(at, at + size) };
}
