import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RangeSet } from '../src/index.js';

const point = fc.integer({ min: 0, max: 30 });

test('a range set agrees with a plain set of points', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), point, point)), point, point, (changes, from, to) => {
      const set = new RangeSet();
      const plain = Array(30).fill(false);
      for (const [adds, start, end] of changes) {
        set[adds ? 'add' : 'remove'](start, end);
        plain.fill(adds, start, end);
      }
      const runs = (text: string, first: number, of: RegExp) =>
        Array.from(text.matchAll(of), (run) => [first + run.index, first + run.index + run[0].length]);
      const text = plain.map(Number).join('');
      expect(set.ranges).toEqual(runs(text, 0, /1+/g));
      expect(set.gaps(from, to)).toEqual(runs(text.slice(from, to), from, /0+/g));
      expect(set.covers(from, to)).toBe(!plain.slice(from, to).includes(false));
      expect(set.overlaps(from, to)).toBe(plain.slice(from, to).includes(true));
    }),
  );
});
