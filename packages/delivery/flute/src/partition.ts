import type { Fti } from './fti.js';

/** An object's source blocks: near-equal in size, the larger first (RFC 5052, section 9.1). */
export class Partition {
  readonly symbolCount: number;
  readonly blockCount: number;
  /** Symbols in a small block. A large block has one more. */
  readonly smallSize: number;
  readonly largeCount: number;

  constructor({ length, symbolSize, blockSize }: Fti) {
    this.symbolCount = Math.ceil(length / symbolSize);
    this.blockCount = Math.ceil(this.symbolCount / blockSize);
    this.smallSize = this.blockCount === 0 ? 0 : Math.floor(this.symbolCount / this.blockCount);
    this.largeCount = this.symbolCount - this.smallSize * this.blockCount;
  }

  /** The number of source symbols in `block`. */
  sizeOf(block: number): number {
    return block < this.largeCount ? this.smallSize + 1 : this.smallSize;
  }

  /** The number of source symbols before `block`. */
  startOf(block: number): number {
    return block * this.smallSize + Math.min(block, this.largeCount);
  }
}
