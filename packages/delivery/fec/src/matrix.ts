// In Rizzo's code a block is a polynomial, and symbol i is its value at the i-th of the points 0, α⁰, α¹, …
// So encoding and decoding are both Lagrange interpolation. That gives the same matrices as inverting a
// Vandermonde matrix, in quadratic time and not cubic.
import { LOG, ORDER, POWER } from './field.js';

/** A parity matrix has at most 128 × 128 bytes, so this many take at most 4 MB. */
const CACHED_MATRICES = 256;
const parityMatrices = new Map<number, Uint8Array>();

function pointOf(symbolId: number): number {
  return symbolId === 0 ? 0 : POWER[symbolId - 1];
}

/** The logarithm of the product of `x` − p, over every point p other than `x`. */
function logDistance(x: number, points: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < points.length; i++) sum += LOG[x ^ points[i]];
  return sum % ORDER;
}

/** The matrix, row by row, that turns the symbols `knownIds` into the other symbols `wantedIds`. */
export function interpolationMatrix(knownIds: readonly number[], wantedIds: readonly number[]): Uint8Array {
  const points = new Uint8Array(knownIds.map(pointOf));
  const weights = points.map((point) => logDistance(point, points));
  const matrix = new Uint8Array(wantedIds.length * points.length);
  let cell = 0;
  for (const id of wantedIds) {
    const x = pointOf(id);
    const numerator = logDistance(x, points) + 2 * ORDER;
    for (let i = 0; i < points.length; i++) {
      matrix[cell++] = POWER[(numerator - weights[i] - LOG[x ^ points[i]]) % ORDER];
    }
  }
  return matrix;
}

/** The matrix that turns source symbols into parity symbols. It is shared, so leave it unchanged. */
export function parityMatrix(sourceCount: number, parityCount: number): Uint8Array {
  const key = sourceCount * 256 + parityCount;
  let matrix = parityMatrices.get(key);
  if (!matrix) {
    const ids = Array.from({ length: sourceCount + parityCount }, (_, id) => id);
    matrix = interpolationMatrix(ids.slice(0, sourceCount), ids.slice(sourceCount));
    if (parityMatrices.size === CACHED_MATRICES) parityMatrices.clear();
    parityMatrices.set(key, matrix);
  }
  return matrix;
}
