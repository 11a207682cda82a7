import { createHash } from 'node:crypto';
import { constantRateVideo, variableRateVideo, type Video } from '@rondocast/model';

/** SHA-256, in hexadecimal. */
export function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A video as bytes that are the same on every machine. A job names its video by their digest. */
export function encodeVideo({ length, bitsPerSecond, frames }: Video): Buffer {
  const count = frames?.bits.length ?? 0;
  const numbers = Buffer.alloc(8 * (3 + count));
  const head = frames ? [count, frames.fps] : [0, length, bitsPerSecond];
  head.forEach((value, index) => numbers.writeDoubleLE(value, 8 * index));
  frames?.bits.forEach((bits, frame) => numbers.writeDoubleLE(bits, 8 * (3 + frame)));
  return frames?.keys ? Buffer.concat([numbers, frames.keys]) : numbers;
}

/** The inverse of {@link encodeVideo}. Gives nothing unless the bytes have this `digest`. */
export function decodeVideo(bytes: Buffer, digest: string): Video | undefined {
  if (digestOf(bytes) !== digest) return undefined;
  const at = (index: number): number => bytes.readDoubleLE(8 * index);
  const count = at(0);
  if (count === 0) return constantRateVideo(at(1), at(2));
  const keys = bytes.subarray(8 * (3 + count));
  const bits = Float64Array.from({ length: count }, (_, frame) => at(3 + frame));
  return variableRateVideo(bits, at(1), keys.length > 0 ? keys : undefined);
}
