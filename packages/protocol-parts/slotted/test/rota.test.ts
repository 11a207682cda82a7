import fc from 'fast-check';
import { expect, it } from 'vitest';
import { firstSegments, forEachRecurrence, mostUnplayed, patternOf, segmentAt } from '../src/rota.js';

const shapes = (depth) =>
  depth === 0
    ? fc.boolean()
    : fc.oneof(fc.boolean(), fc.array(shapes(depth - 1), { minLength: 1, maxLength: 3 }));

/** Rotas that hold no segment twice. */
const rotas = shapes(3).map((shape) => {
  let next = 0;
  const number = (part) => (Array.isArray(part) ? part.map(number) : part ? ++next : 0);
  return number(shape);
});

it('gives its entries turns', () => {
  expect(patternOf([3, [6, 7], [8, 9]], 100)).toEqual([3, 6, 8, 3, 7, 9]);
  expect(patternOf([3, [6, 7], [8, 9]], 5)).toBeUndefined();
  expect(firstSegments([3, [6, 7], [8, 9]], 6)).toEqual([3, [6, 0], 0]);
});

it('lists the slots in which each segment comes', () => {
  fc.assert(
    fc.property(rotas, fc.nat(1e6), (rota, slot) => {
      const found = [];
      forEachRecurrence(rota, ({ segment, phase, period }) => slot % period === phase && found.push(segment));
      expect(found).toEqual([segmentAt(rota, slot)].filter(Boolean));
    }),
  );
});

it('bounds the unplayed segments in any run of slots', () => {
  fc.assert(
    fc.property(rotas, fc.nat(30), fc.nat(8), (rota, slots, played) => {
      const heard = patternOf(rota, Infinity).map((_, start) => {
        const run = Array.from({ length: slots }, (_, step) => segmentAt(rota, start + step));
        return new Set(run.filter((segment) => segment > played)).size;
      });
      const bound = mostUnplayed(rota, slots, played);
      expect(bound).toBeGreaterThanOrEqual(Math.max(...heard));
      expect(bound).toBeLessThanOrEqual(slots);
    }),
    { numRuns: 300 },
  );
  expect(mostUnplayed([2, [4, 5]], 2, 2)).toBe(1);
});
