import { expect, it } from 'vitest';
import { createRandom } from '../src/index.js';

const draw = (count, next) => Array.from({ length: count }, (_, index) => next(index));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

it('repeats for one seed and stream, and differs for others', () => {
  const first = (...args) => draw(3, createRandom(...args).uniform);
  expect(first(5)).toEqual(first(5, 0));
  expect(new Set([first(5), first(6), first(5, 1), first(5 + 2 ** 32)].flat()).size).toBe(12);
});

it('is uniform from the first draw of neighbouring seeds', () => {
  const firsts = draw(2000, (seed) => createRandom(seed).uniform()).sort((a, b) => a - b);
  const distance = Math.max(...firsts.map((value, index) => Math.abs(value - index / 2000)));
  expect(distance).toBeLessThan(1.63 / Math.sqrt(2000)); // Kolmogorov-Smirnov at 1%
});

it('has the moments of its distributions', () => {
  const random = createRandom(1);
  expect(mean(draw(1e5, () => random.exponential(4)))).toBeCloseTo(0.25, 2);
  expect(mean(draw(1e5, () => random.normal() ** 2))).toBeCloseTo(1, 1);
  expect(new Set(draw(200, () => random.below(3)))).toEqual(new Set([0, 1, 2]));
});
