import { constantRateVideo } from '@rondocast/model';
import { expect, it } from 'vitest';
import { refusedShare } from '../../src/capacity/loss.js';
import { highestRate } from '../../src/capacity/search.js';
import { findCapacity, planCatalog } from '../../src/index.js';

// From any table of Erlang's loss formula: the load that each number of lines carries with 1% lost.
it.each([
  [5, 1.361],
  [25, 16.125],
  [1000, 971.2],
])('refuses 1%% on %d streams at %d erlangs', (streams, erlangs) => {
  const traffic = [{ bitsPerSecond: 4e6, share: 1, holdingSeconds: 100 }];
  expect(refusedShare(traffic, streams * 4e6 + 1e6, erlangs / 100)).toBeCloseTo(0.01, 4);
});

it('refuses wide streams sooner than narrow ones', () => {
  // With one erlang of each, the states of 0, 1 and 2 units weigh 1, 1 and 1/2 + 1.
  const traffic = [1, 2].map((bitsPerSecond) => ({ bitsPerSecond, share: 0.5, holdingSeconds: 2 }));
  expect(refusedShare(traffic, 2, 1)).toBeCloseTo((1.5 / 3.5 + 2.5 / 3.5) / 2, 9);
});

it.each([
  [0.3, 0.3],
  [37, 37],
  [1e9, 100],
  [0, 0],
])('finds a limit of %d', (limit, expected) => {
  const found = highestRate((rate) => rate <= limit, { guess: 1, most: 100, precision: 0.01 });
  expect(found).toBeLessThanOrEqual(expected);
  expect(found).toBeGreaterThanOrEqual(expected / 1.01);
});

const titles = [3, 2, 1].map((weight) => ({
  name: `${weight}`,
  video: constantRateVideo(120),
  requestRate: weight / 600,
}));

it('finds that multicast carries more than plain HTTP, and verifies the answer', () => {
  const request = { titles, link: 20e6, reserve: 0, limits: { wait: 10 }, duration: 20_000 };
  const { requestsPerSecond, unicastRequestsPerSecond, result } = findCapacity(request);
  expect(unicastRequestsPerSecond * 120).toBeCloseTo(1.361, 2);
  expect(requestsPerSecond).toBeGreaterThan(1.5 * unicastRequestsPerSecond);
  expect(result.faults).toEqual([]);
  expect(result.rejected / result.viewers).toBeLessThanOrEqual(0.011);
  expect(result.peakBitsPerSecond).toBeLessThanOrEqual(20e6 + 1);
});

it('plans a catalogue for real viewers against their own costs', () => {
  const plan = planCatalog({ titles, limits: { wait: 2 }, habits: 'typical', duration: 20_000 });
  expect(plan).toMatchObject({ fits: true, lowerBoundBitsPerSecond: plan.boundBitsPerSecond });
  expect(plan.meanBitsPerSecond / plan.boundBitsPerSecond).toBeCloseTo(1, 1);
  expect(plan.meanBitsPerSecond).toBeLessThan(plan.unicastBitsPerSecond);
});
