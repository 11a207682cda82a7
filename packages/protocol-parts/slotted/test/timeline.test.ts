import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Timeline } from '../src/index.js';

it('books and forgets as a plain list of slots does', () => {
  const steps = fc.array(
    fc.record({ skip: fc.oneof(fc.constant(0), fc.nat(2), fc.nat(20)), reach: fc.nat(7) }),
    { size: 'medium' },
  );
  fc.assert(
    fc.property(steps, (list) => {
      const timeline = new Timeline(8);
      const plain = [];
      let opening = 0;
      list.forEach(({ skip, reach }, index) => {
        const missed = [];
        timeline.open(opening + skip, missed);
        expect(missed).toEqual(plain.slice(opening, opening + skip).filter(Boolean));
        opening += skip;
        let free = opening + reach;
        while (free >= opening && plain[free]) free--;
        expect(timeline.latestFree(opening + reach)).toBe(free >= opening ? free : -1);
        if (free >= opening) timeline.book(free, (plain[free] = index + 1));
      });
    }),
  );
});

it('refuses a slot that is taken or out of reach', () => {
  const timeline = new Timeline(4, 10);
  timeline.book(12, 1);
  for (const slot of [9, 12, 14]) expect(() => timeline.book(slot, 2)).toThrow(RangeError);
});
