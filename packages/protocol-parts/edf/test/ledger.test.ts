import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Ledger } from '../src/ledger.js';

it('gives the same backlog as a plain sum over every slot ahead', () => {
  const step = fc.oneof(
    fc.record({ ahead: fc.nat(300), load: fc.integer({ min: 1, max: 40 }), fixed: fc.boolean() }),
    fc.record({ pass: fc.nat(70) }),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40 }), (steps) => {
      const ledger = new Ledger(0.5);
      let booked = [];
      for (const { ahead, load, fixed, pass } of steps) {
        for (let count = 0; count < pass; count++) ledger.finishSlot();
        if (load) {
          booked.push({ slot: ledger.slot + ahead, load, fixed });
          ledger[fixed ? 'fix' : 'book'](ledger.slot + ahead, load);
        }
        // A fixed load goes with its slot. Any other stays owed.
        booked = booked.filter((entry) => !entry.fixed || entry.slot >= ledger.slot);
        const dueBy = (later) =>
          booked.reduce((sum, entry) => sum + (entry.slot <= ledger.slot + later ? entry.load : 0), 0);
        const most = (share) =>
          Math.max(...Array.from({ length: 301 }, (_, later) => dueBy(later) - share * later));
        expect(ledger.backlog()).toEqual({ least: most(1), relaxed: most(0.5) });
      }
    }),
    { numRuns: 40 },
  );
});
