import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verifySchedule, viewerBuffer } from '../src/index.js';

test('the levels are what counting second by second gives, and their peak is the verdict', () => {
  const starts = fc.array(fc.nat(20), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(starts, starts, (firsts, repeats) => {
      const length = firsts.length;
      const transmissions = [...firsts, ...repeats].map((start, channel) => {
        const from = channel % length;
        return { channel, start, end: start + 1, from, to: from + 1 };
      });
      const listens = transmissions.map(({ start, end }, transmission) => ({ transmission, start, end }));
      const schedule = {
        format: 'rondo.schedule/1',
        length,
        transmissions,
        viewers: [{ arrival: 0, play: 21, listens }],
      };
      const levels = viewerBuffer(schedule, 0);
      for (const { time, held } of levels) {
        const arrived = new Set(transmissions.filter(({ end }) => end <= time).map(({ from }) => from));
        expect(held).toBeCloseTo(arrived.size - Math.max(0, time - 21));
      }
      expect(levels.at(-1).time).toBe(21 + length);
      expect(Math.max(...levels.map(({ held }) => held))).toBeCloseTo(
        verifySchedule(schedule).maxClientBuffer,
      );
    }),
  );
});
