import { type Kernel, plainKernel } from './kernel.js';
import { interpolationMatrix, parityMatrix } from './matrix.js';
import { createSimdKernel } from './simd-kernel.js';

/** The most symbols, source and parity together, that a block can have. */
export const MAX_SYMBOLS = 256;

/** How a {@link ReedSolomon} code does its arithmetic. */
export interface ReedSolomonOptions {
  /** Use WebAssembly SIMD where the platform allows it. The bytes are the same either way. Default: true. */
  readonly simd?: boolean;
}

/**
 * A systematic erasure code. Source symbols have ids from 0; parity ids follow. One instance serves blocks of
 * every size and holds about 600 kB, so make one and keep it.
 */
export class ReedSolomon {
  /** Whether WebAssembly SIMD is in use. */
  readonly simd: boolean;
  readonly #kernel: Kernel;

  constructor({ simd = true }: ReedSolomonOptions = {}) {
    this.#kernel = (simd ? createSimdKernel() : undefined) ?? plainKernel;
    this.simd = this.#kernel !== plainKernel;
  }

  /** The first `parityCount` parity symbols of a block. The source symbols must have one length. */
  encode(source: readonly Uint8Array[], parityCount: number): Uint8Array[] {
    checkCount('The number of source symbols', source.length, 1, MAX_SYMBOLS);
    checkCount('parityCount', parityCount, 0, MAX_SYMBOLS - source.length);
    return this.#combine(parityMatrix(source.length, parityCount), source);
  }

  /**
   * The source symbols of a block, from any `sourceCount` of its symbols. `symbols` is indexed by id, with
   * `undefined` for each that was lost. Source symbols that arrived are returned as they are, not copied.
   */
  decode(symbols: readonly (Uint8Array | undefined)[], sourceCount: number): Uint8Array[] {
    checkCount('sourceCount', sourceCount, 1, MAX_SYMBOLS);
    checkCount('The length of symbols', symbols.length, 0, MAX_SYMBOLS);
    const known: Uint8Array[] = [];
    const knownIds: number[] = [];
    const lostIds: number[] = [];
    for (let id = 0; id < symbols.length && known.length < sourceCount; id++) {
      const symbol = symbols[id];
      if (symbol) {
        known.push(symbol);
        knownIds.push(id);
      } else if (id < sourceCount) lostIds.push(id);
    }
    if (known.length < sourceCount) {
      throw new RangeError(`Decoding needs ${sourceCount} symbols, and has only ${known.length}.`);
    }
    const recovered = this.#combine(interpolationMatrix(knownIds, lostIds), known);
    const source: Uint8Array[] = [];
    for (let id = 0, next = 0; id < sourceCount; id++) source.push(symbols[id] ?? recovered[next++]);
    return source;
  }

  #combine(matrix: Uint8Array, inputs: readonly Uint8Array[]): Uint8Array[] {
    const size = inputs[0].length;
    const odd = inputs.find((symbol) => symbol.length !== size);
    if (odd) throw new RangeError(`Symbols must have one length, not both ${size} and ${odd.length} bytes.`);
    const count = matrix.length / inputs.length;
    const bytes = new Uint8Array(count * size);
    const outputs: Uint8Array[] = [];
    for (let row = 0; row < count; row++) outputs.push(bytes.subarray(row * size, (row + 1) * size));
    if (count > 0) this.#kernel(matrix, inputs, outputs);
    return outputs;
  }
}

function checkCount(name: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}.`);
  }
}
