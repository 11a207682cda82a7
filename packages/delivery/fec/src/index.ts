/**
 * Systematic Reed-Solomon erasure coding: any k of a block's symbols give back its k source symbols.
 *
 * ```ts
 * import { ReedSolomon } from '@rondocast/fec';
 *
 * const code = new ReedSolomon();
 * const source = [Uint8Array.of(1, 2), Uint8Array.of(3, 4), Uint8Array.of(5, 6)];
 * const parity = code.encode(source, 2);
 * code.decode([undefined, source[1], undefined, ...parity], 3); // equals source
 * ```
 *
 * The code is Rizzo's, over GF(256), and its bytes are those of zfec. A wrong argument throws a `RangeError`.
 *
 * @packageDocumentation
 */
export { MAX_SYMBOLS, ReedSolomon, type ReedSolomonOptions } from './reed-solomon.js';
