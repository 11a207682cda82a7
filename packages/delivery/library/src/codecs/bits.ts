/** Reads bits, most significant first. Throws `RangeError` at the end. */
export class BitReader {
  readonly #bytes: Uint8Array;
  #position: number;

  constructor(bytes: Uint8Array, skip = 0) {
    this.#bytes = bytes;
    this.#position = skip;
  }

  read(count: number): number {
    const end = this.#position + count;
    if (end > 8 * this.#bytes.length) throw new RangeError("a codec's header ends too soon");
    let value = 0;
    for (; this.#position < end; this.#position++) {
      value = 2 * value + ((this.#bytes[this.#position >> 3] >> (7 - (this.#position & 7))) & 1);
    }
    return value;
  }

  /** An unsigned Exp-Golomb code. */
  golomb(): number {
    let zeros = 0;
    while (this.read(1) === 0) zeros++;
    return 2 ** zeros - 1 + this.read(zeros);
  }
}

export type Field = readonly [bits: number, value: number];

/** The fields end to end, with zeros to fill the last byte. */
export function packBits(...fields: readonly Field[]): Buffer {
  const bytes = Buffer.alloc(Math.ceil(fields.reduce((sum, [bits]) => sum + bits, 0) / 8));
  let position = 0;
  for (const [bits, value] of fields) {
    for (let bit = bits - 1; bit >= 0; bit--, position++) {
      bytes[position >> 3] |= (Math.floor(value / 2 ** bit) & 1) << (7 - (position & 7));
    }
  }
  return bytes;
}
