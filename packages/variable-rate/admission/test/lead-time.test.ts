import { demandAt } from '@rondocast/model';
import { expect, it } from 'vitest';
import { Link, simulateAdmission } from '../src/index.js';

const title = (frames, bits) => ({ steps: [{ frames, bits }], fps: 1 });

it('starts no new stream within the lead time, but lets a request join one that is booked', () => {
  const link = new Link([title(10, 5), title(10, 5)], { bitsPerSecond: 5, wait: 8, lead: 3 });
  expect(link.admit(0, 0.5)).toEqual({ admitted: true, startFrame: 4, batched: false });
  expect(link.admit(0, 3)).toEqual({ admitted: true, startFrame: 4, batched: true });
  expect(link.admit(1, 5).admitted).toBe(false);
  expect(link.admit(1, 6)).toMatchObject({ startFrame: 14 });
  expect(link.peakBitsPerSecond).toBe(5);
});

it('needs a lead time within the wait', () => {
  expect(() => new Link([title(1, 1)], { bitsPerSecond: 5, wait: 2, lead: 3 })).toThrow(/lead time.*2 s/);
});

it('counts the requests and refusals of each title', () => {
  const arrivals = [0, 1, 0, 0].map((title, time) => ({ title, time: 4 * time }));
  const demand = { ...demandAt([0, 12]), arrivals };
  const titles = [title(10, 5), title(1, 9), title(1, 1)];
  expect(simulateAdmission(titles, demand, { bitsPerSecond: 5, wait: 0 }).titles).toEqual([
    { requests: 3, rejected: 1 },
    { requests: 1, rejected: 1 },
    { requests: 0, rejected: 0 },
  ]);
});
