import { describe, expect, it } from 'vitest';
import {
  dailyCurve,
  decayingDemand,
  poissonDemand,
  varyingDemand,
  zipfDemand,
  zipfShares,
} from '../src/index.js';

const HOUR = 3600;
const timesOf = (demand) => Array.from(demand.arrivals, ({ time }) => time);

/** A Poisson count is within four deviations of its mean in all but one of 15,000 draws. */
function expectCount(count, mean) {
  expect(Math.abs(count - mean)).toBeLessThan(4 * Math.sqrt(mean));
}

/** The Kolmogorov–Smirnov test at the 0.1% level. */
function expectExponential(values, rate) {
  const distance = values
    .toSorted((a, b) => a - b)
    .reduce(
      (most, value, index) => Math.max(most, Math.abs(-Math.expm1(-rate * value) - index / values.length)),
      0,
    );
  expect(distance).toBeLessThan(1.95 / Math.sqrt(values.length));
}

it.each([
  ['poisson', (seed) => poissonDemand({ rate: 1, duration: 99, seed })],
  ['varying', (seed) => varyingDemand({ rateAt: (time) => time / 99, peakRate: 1, duration: 99, seed })],
  ['zipf', (seed) => zipfDemand({ rate: 1, titles: 5, duration: 99, shiftEvery: 7, seed })],
  ['decaying', (seed) => decayingDemand({ viewers: 99, decayRate: 1, seed })],
])('%s demand is sorted, within its duration and the same on each pass', (_, make) => {
  const demand = make(1);
  const times = timesOf(demand);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(times.at(-1)).toBeLessThanOrEqual(demand.duration);
  expect([...demand.arrivals]).toEqual([...make(1).arrivals]);
  expect(timesOf(make(2))).not.toEqual(times);
});

it('Poisson gaps are exponential', () => {
  const times = timesOf(poissonDemand({ rate: 2, duration: 10_000 }));
  expectCount(times.length, 20_000);
  expectExponential(
    times.map((time, index) => time - (times[index - 1] ?? 0)),
    2,
  );
});

it("a live event's viewers are each exponentially late", () => {
  const times = timesOf(decayingDemand({ viewers: 10_000, decayRate: 0.14 / 60 }));
  expect(times).toHaveLength(10_000);
  expectExponential(times, 0.14 / 60);
});

it('the daily curve has 15 requests a minute from 10:00 to 16:00, and 0.3 at night', () => {
  const demand = varyingDemand({ ...dailyCurve(), duration: 10 * 24 * HOUR });
  const hours = timesOf(demand).map((time) => (time / HOUR) % 24);
  expectCount(hours.filter((hour) => hour >= 10 && hour < 16).length, 10 * 6 * 60 * 15);
  expectCount(hours.filter((hour) => hour < 8 || hour >= 18).length, 10 * 14 * 60 * 0.3);
  expect(demand.rates[0] * 60).toBeCloseTo((8 * 15 + 16 * 0.3) / 24, 4);
});

describe('Zipf', () => {
  it('shares fall as rank to the power 0.729, and sum to 1', () => {
    const shares = zipfShares(100);
    expect(shares[0] / shares[9]).toBeCloseTo(10 ** 0.729, 10);
    expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(1, 12);
  });

  it('each title drops a rank at a shift, and the last becomes the first', () => {
    const arrivals = [...zipfDemand({ rate: 10, titles: 4, duration: 2000, shiftEvery: 1000 }).arrivals];
    const shares = zipfShares(4);
    for (let title = 0; title < 4; title++) {
      const own = arrivals.filter((arrival) => arrival.title === title);
      expectCount(own.filter(({ time }) => time < 1000).length, 10_000 * shares[title]);
      expectCount(own.filter(({ time }) => time >= 1000).length, 10_000 * shares[(title + 1) % 4]);
    }
  });

  it('states the mean rates, and is steady only without shifts', () => {
    const shares = zipfShares(3);
    const shifting = zipfDemand({ rate: 2, titles: 3, duration: 45, shiftEvery: 10 });
    shifting.rates.forEach((rate, title) => {
      const bySecond = Array.from({ length: 45 }, (_, time) => shares[(title + Math.floor(time / 10)) % 3]);
      expect(rate).toBeCloseTo((2 * bySecond.reduce((sum, share) => sum + share)) / 45, 12);
    });
    expect(shifting.steady).toBe(false);
    expect(zipfDemand({ rate: 1, titles: 3, duration: 45 })).toMatchObject({ rates: shares, steady: true });
  });
});

it.each([
  [() => poissonDemand({ rate: -1, duration: 1 }), 'the request rate must be 0 or more'],
  [() => poissonDemand({ rate: 1, duration: Infinity }), 'the duration must be above 0'],
  [() => poissonDemand({ rate: 1000, duration: 86_400 }), 'limit of 50 million requests'],
  [() => varyingDemand({ rateAt: () => 2, peakRate: 1, duration: 1 }), 'from 0 to the peak'],
  [() => zipfShares(0), 'whole number from 1'],
])('refuses what is out of range', (make, message) => {
  expect(make).toThrow(message);
});
