// Opus (RFC 6716 and 7845) and FLAC (RFC 9639).
import { BitReader } from './bits.js';
import { box, u16, u32, u8 } from './boxes.js';
import { audioEntry, type SoundFormat } from './entries.js';

export const OPUS_RATE = 48_000;

/** `head` is the identification header, which starts with "OpusHead". */
export function opusEntry(head: Buffer): Buffer {
  const fields = [
    u8(0, head[9]),
    u16(head.readUInt16LE(10)),
    u32(head.readUInt32LE(12)),
    u16(head.readUInt16LE(16)),
  ];
  return audioEntry(
    'Opus',
    { channels: head[9], rate: OPUS_RATE },
    box('dOps', ...fields, head.subarray(18)),
  );
}

/** The samples in a packet, from its first two bytes. */
export function opusSamples(packet: Uint8Array): number {
  const mode = packet[0] >> 3;
  const frame =
    mode < 12 ? [480, 960, 1920, 2880][mode & 3] : mode < 16 ? 480 << (mode & 1) : 120 << (mode & 3);
  return frame * [1, 2, 2, packet[1] & 0x3f][packet[0] & 3];
}

/** `header` starts with "fLaC" and the stream's information. */
export function flacFormat(header: Buffer): SoundFormat & { entry: Buffer; samples: number } {
  const info = header.subarray(8, 42);
  const bits = new BitReader(info, 80);
  const format = { rate: bits.read(20), channels: bits.read(3) + 1, depth: bits.read(5) + 1 };
  const entry = audioEntry('fLaC', format, box('dfLa', u32(0, 0x80000000 + info.length), info));
  return { ...format, entry, samples: bits.read(36) };
}

/** The longest header of a FLAC frame. */
export const FLAC_HEADER_BYTES = 16;

/**
 * The samples in the frame that `bytes` start with, and its number. Returns `undefined` if the header's checksum
 * is wrong.
 */
export function flacFrame(bytes: Buffer): { samples: number; number: number } | undefined {
  if (bytes.length < 8 || bytes[0] !== 0xff || (bytes[1] & 0xfe) !== 0xf8) return undefined;
  const ones = Math.clz32(~bytes[4] << 24);
  let [number, at] = [bytes[4] & (0x7f >> ones), 5];
  for (; at < 4 + ones; at++) number = 64 * number + (bytes[at] & 0x3f);
  const [sizeCode, rateCode] = [bytes[2] >> 4, bytes[2] & 15];
  let samples = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) samples = bytes[at++] + 1;
  if (sizeCode === 7) samples = 256 * bytes[at++] + bytes[at++] + 1;
  at += rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0;
  let sum = 0;
  for (const byte of bytes.subarray(0, at)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = ((sum << 1) ^ (sum & 0x80 ? 7 : 0)) & 0xff;
  }
  return sum === bytes[at] ? { samples, number } : undefined;
}
