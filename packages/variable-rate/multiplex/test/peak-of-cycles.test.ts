import fc from 'fast-check';
import { expect, it } from 'vitest';
import { commonPeriod, peakOfCycles } from '../src/index.js';

const cycle = fc.record({
  bits: fc
    .array(fc.oneof(fc.nat(3), fc.nat(1e6)), { minLength: 1, maxLength: 12, size: 'max' })
    .map((bits) => new Float64Array(bits)),
  phase: fc.nat(30),
});

it('finds the peak that a walk of the whole period does', () => {
  fc.assert(
    fc.property(fc.array(cycle, { maxLength: 7 }), (cycles) => {
      let peak = 0;
      const period = commonPeriod(cycles.map(({ bits }) => bits.length));
      for (let time = 30; time < 30 + period; time++) {
        peak = Math.max(
          peak,
          cycles.reduce((sum, { bits, phase }) => sum + bits[(time - phase) % bits.length], 0),
        );
      }
      expect(peakOfCycles(cycles)).toBe(peak);
    }),
    { numRuns: 400 },
  );
});

it('handles a period that no one could walk', () => {
  const primes = [101, 103, 107, 109, 113, 127, 131, 137, 139];
  // Spikes at odd times can all meet, and never meet the one at even times.
  const spike = (length, at) => ({ bits: new Float64Array(length).fill(5, at, at + 1), phase: 0 });
  const cycles = primes.map((prime, index) => spike(2 * prime, index === 0 ? 4 : 2 * index + 1));
  expect(commonPeriod(cycles.map(({ bits }) => bits.length))).toBe(Infinity);
  expect(commonPeriod([6, Infinity])).toBe(Infinity);
  expect(peakOfCycles(cycles)).toBe(40);
});

it('gives up on periods that are too entangled', () => {
  const lengths = [211 * 223, 223 * 227, 227 * 211];
  expect(
    peakOfCycles(lengths.map((length) => ({ bits: new Float64Array(length), phase: 0 }))),
  ).toBeUndefined();
});
