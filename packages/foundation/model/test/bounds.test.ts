import { createRandom } from '@rondocast/core';
import { expect, it } from 'vitest';
import { demandAt, hindsightLowerBound, lowerBoundChannels } from '../src/index.js';

const [length, wait] = [7200, 7200 / 127];

it.each([
  [1, 1.088],
  [10, 2.906],
  [100, 4.365],
  [1000, 4.791],
  [Infinity, 4.852],
])('bounds %d requests an hour by %d channels', (perHour, channels) =>
  expect(lowerBoundChannels(length, wait, perHour / 3600)).toBeCloseTo(channels, 3),
);

it('charges two viewers one video and the part that the second missed', () => {
  const seconds = hindsightLowerBound(demandAt([0, 1000]).arrivals, [{ length, wait }]);
  expect(seconds).toBeLessThanOrEqual(length + 1000 - wait);
  expect(seconds).toBeGreaterThan(length + 0.98 * (1000 - wait));
});

it('agrees with the formula on a long Poisson run', () => {
  const random = createRandom(1);
  let time = 0;
  const { arrivals } = demandAt(
    Array.from({ length: 30_000 }, () => (time += random.exponential(10 / 3600))),
  );
  const ratio =
    hindsightLowerBound(arrivals, [{ length, wait }]) / time / lowerBoundChannels(length, wait, 10 / 3600);
  expect(Math.abs(ratio - 1)).toBeLessThan(0.015);
});
