import { expect, it } from 'vitest';
import { confidenceInterval, fibonacci, harmonic, prefixSums } from '../src/index.js';

it('gives every Fibonacci number that a double holds exactly', () => {
  let [a, b] = [1n, 1n];
  for (let index = 0; index <= 77; index++, [a, b] = [b, a + b]) expect(BigInt(fibonacci(index))).toBe(a);
  for (const index of [-1, 1.5, 78]) expect(() => fibonacci(index)).toThrow(RangeError);
});

it('gives harmonic numbers equal to the plain sum, on both sides of the switch to a series', () => {
  let sum = 0;
  for (let terms = 1; terms <= 3000; terms++) expect(harmonic(terms)).toBeCloseTo((sum += 1 / terms), 12);
  expect(harmonic(0)).toBe(0);
});

it('starts prefix sums at zero', () => {
  expect([...prefixSums([3, 0, 4])]).toEqual([0, 3, 3, 7]);
});

it.each([
  [2, 12.706],
  [10, 2.262],
  [11, 2.228],
  [30, 2.045],
  [121, 1.98],
])("takes Student's t from the tables for %i samples", (count, t) => {
  // One sample of `count` among zeros has a mean of 1 and a standard error of 1.
  const { mean, halfWidth } = confidenceInterval([count, ...new Array(count - 1).fill(0)]);
  expect(mean).toBe(1);
  expect(halfWidth).toBeCloseTo(t, 3);
});
