import { expect, test } from 'vitest';
import { multiply } from '../src/field.js';
import { parityMatrix } from '../src/matrix.js';

test("the parity rows for four source symbols are Rizzo's", () => {
  expect([...parityMatrix(4, 2)]).toEqual([0x77, 0x40, 0x38, 0x0e, 0xc7, 0xa7, 0x0d, 0x6c]);
});

test.each([1, 2, 7, 64, 200, 255])('with %i source symbols it continues the Vandermonde matrix', (k) => {
  const points = [0, 1];
  while (points.length < 256) points.push(multiply(points.at(-1), 2));
  const matrix = parityMatrix(k, 256 - k);
  let column = points.map(() => 1);
  for (let power = 0; power < k; power++) {
    const source = column.slice(0, k);
    const parity = column
      .slice(k)
      .map((_, row) => source.reduce((sum, value, i) => sum ^ multiply(matrix[row * k + i], value), 0));
    expect(parity).toEqual(column.slice(k));
    column = column.map((value, i) => multiply(value, points[i]));
  }
});

test('matrices are cached for many block sizes at once, but not without bound', () => {
  const sizes = Array.from({ length: 64 }, (_, i) => i + 1);
  sizes.forEach((k) => parityMatrix(k, 16));
  const cached = sizes.map((k) => parityMatrix(k, 16));
  expect(sizes.every((k, i) => parityMatrix(k, 16) === cached[i])).toBe(true);
  for (const k of sizes) for (let parity = 1; parity < 10; parity++) parityMatrix(k, parity);
  expect(parityMatrix(64, 16)).not.toBe(cached[63]);
  expect(parityMatrix(64, 16)).toEqual(cached[63]);
});
