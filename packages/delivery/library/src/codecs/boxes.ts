// Boxes of the ISO base media file format (ISO/IEC 14496-12), in memory.

/** Big-endian numbers of `width` bytes each. */
function numbers(width: number, values: readonly number[]): Buffer {
  const bytes = Buffer.allocUnsafe(width * values.length);
  for (let index = 0; index < values.length; index++) {
    for (let at = 0; at < width; at++) bytes[width * index + at] = values[index] >>> (8 * (width - 1 - at));
  }
  return bytes;
}

export const u8 = (...values: number[]): Buffer => numbers(1, values);
export const u16 = (...values: number[]): Buffer => numbers(2, values);
export const u32 = (...values: number[]): Buffer => numbers(4, values);
export const u64 = (value: number): Buffer => u32(Math.floor(value / 2 ** 32), value % 2 ** 32);
export const zeros = (count: number): Buffer => Buffer.alloc(count);
export const ascii = (text: string): Buffer => Buffer.from(text, 'latin1');

export function box(type: string, ...content: readonly Uint8Array[]): Buffer {
  const size = content.reduce((sum, { length }) => sum + length, 8);
  return Buffer.concat([u32(size), ascii(type), ...content]);
}

export const typeOf = (whole: Buffer): string => whole.toString('latin1', 4, 8);

/** The whole boxes that lie end to end in `bytes`. */
export function boxesOf(bytes: Buffer): Buffer[] {
  const boxes: Buffer[] = [];
  for (let at = 0; at + 8 <= bytes.length;) {
    const size = bytes.readUInt32BE(at);
    if (size < 8 || at + size > bytes.length) break;
    boxes.push(bytes.subarray(at, (at += size)));
  }
  return boxes;
}

/** The content of the first box of that type. */
export function contentOf(boxes: readonly Buffer[], type: string): Buffer | undefined {
  return boxes.find((whole) => typeOf(whole) === type)?.subarray(8);
}
