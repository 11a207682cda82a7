import { codec } from './codec.js';
import { type Fti, REED_SOLOMON, SCHEMES } from './fti.js';
import type { EncodingSymbol } from './packet.js';
import { Partition } from './partition.js';

/** The bytes from `start` up to but not including `end`. */
export interface ByteRange {
  /** The offset of the first byte. */
  readonly start: number;
  /** The offset just past the last byte. */
  readonly end: number;
}

/** The state of an incomplete object. Every block that can be decoded has been. */
export interface Progress {
  /** The whole object, as a view that later packets go on filling. Only the `present` ranges mean anything. */
  readonly bytes: Uint8Array;
  /** In order, with neighbours merged. */
  readonly present: readonly ByteRange[];
  /** The ranges that have not arrived, in order, with neighbours merged. */
  readonly missing: readonly ByteRange[];
}

// What a slot holds. Any higher value is a parity symbol's id plus 1.
const EMPTY = 0;
const SOURCE = 1;

/**
 * One object being received. It has a slot for each source symbol, and parity waits in the slots of those
 * that are missing. So its memory is known from the FTI, and no later packet can add to it.
 */
export class Assembly {
  readonly fti: Fti;
  /** Source symbols that were rebuilt from parity. */
  recovered = 0;
  readonly #partition: Partition;
  readonly #data: Uint8Array;
  readonly #slots: Uint8Array;
  readonly #filledByBlock: Uint32Array;
  #filled = 0;

  /** The bytes that an assembly allocates. */
  static footprint(fti: Fti): number {
    const { symbolCount, blockCount } = new Partition(fti);
    return symbolCount * (fti.symbolSize + 1) + blockCount * Uint32Array.BYTES_PER_ELEMENT;
  }

  /** Whether the symbol has a position and a size that are possible for an object with this FTI. */
  static admits(fti: Fti, { block, id, bytes }: EncodingSymbol): boolean {
    if (fti.length === 0) return block === 0 && id === 0;
    const partition = new Partition(fti);
    if (block >= partition.blockCount) return false;
    if (id >= partition.sizeOf(block)) {
      const isParity = fti.encodingId === REED_SOLOMON && id < SCHEMES[REED_SOLOMON].maxSymbols;
      return isParity && bytes.length === fti.symbolSize;
    }
    // Some senders pad the last symbol, and some do not.
    const rest = fti.length - (partition.startOf(block) + id) * fti.symbolSize;
    return bytes.length === fti.symbolSize || bytes.length === Math.min(rest, fti.symbolSize);
  }

  constructor(fti: Fti) {
    this.fti = fti;
    this.#partition = new Partition(fti);
    this.#data = new Uint8Array(this.#partition.symbolCount * fti.symbolSize);
    this.#slots = new Uint8Array(this.#partition.symbolCount);
    this.#filledByBlock = new Uint32Array(this.#partition.blockCount);
  }

  get complete(): boolean {
    return this.#filled === this.#slots.length;
  }

  get bytes(): Uint8Array {
    return this.#data.subarray(0, this.fti.length);
  }

  /** Stores a symbol that `admits` allows. Returns false if it adds nothing. */
  add({ block, id, bytes }: EncodingSymbol): boolean {
    if (this.fti.length === 0) return true;
    const first = this.#partition.startOf(block);
    const size = this.#partition.sizeOf(block);
    if (this.#filledByBlock[block] === size) return false;
    if (id < size) {
      const slot = first + id;
      const holds = this.#slots[slot];
      if (holds === SOURCE) return false;
      // A parity symbol that was waiting in this slot moves to an empty slot of the same block.
      if (holds !== EMPTY) this.#store(this.#slots.indexOf(EMPTY, first), holds, this.#symbolAt(slot));
      this.#store(slot, SOURCE, bytes);
      if (slot === this.#slots.length - 1) this.#data.fill(0, this.fti.length);
    } else {
      if (this.#slots.subarray(first, first + size).includes(id + 1)) return false;
      this.#store(this.#slots.indexOf(EMPTY, first), id + 1, bytes);
    }
    this.#filled++;
    if (++this.#filledByBlock[block] === size) this.#decode(first, size);
    return true;
  }

  progress(): Progress {
    const { length, symbolSize } = this.fti;
    const present: ByteRange[] = [];
    const missing: ByteRange[] = [];
    for (let slot = 0; slot < this.#slots.length;) {
      const start = slot * symbolSize;
      const has = this.#slots[slot] === SOURCE;
      while (slot < this.#slots.length && (this.#slots[slot] === SOURCE) === has) slot++;
      (has ? present : missing).push({ start, end: Math.min(length, slot * symbolSize) });
    }
    return { bytes: this.bytes, present, missing };
  }

  #decode(first: number, size: number): void {
    const slots = this.#slots.subarray(first, first + size);
    if (slots.every((holds) => holds === SOURCE)) return;
    const symbols: (Uint8Array | undefined)[] = [];
    slots.forEach((holds, id) => (symbols[holds === SOURCE ? id : holds - 1] = this.#symbolAt(first + id)));
    for (const [id, symbol] of codec().decode(symbols, size).entries()) {
      if (slots[id] === SOURCE) continue;
      this.#store(first + id, SOURCE, symbol);
      this.recovered++;
    }
  }

  #symbolAt(slot: number): Uint8Array {
    return this.#data.subarray(slot * this.fti.symbolSize, (slot + 1) * this.fti.symbolSize);
  }

  #store(slot: number, holds: number, bytes: Uint8Array): void {
    this.#slots[slot] = holds;
    this.#data.set(bytes, slot * this.fti.symbolSize);
  }
}
