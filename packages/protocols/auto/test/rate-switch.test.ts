import { poissonDemand } from '@rondocast/workload';
import { expect, it } from 'vitest';
import { RateSwitch } from '../src/rate-switch.js';

function answers(rateSwitch, rate, from, duration) {
  return [...poissonDemand({ rate, duration }).arrivals].map(({ time }) => rateSwitch.count(from + time));
}

it('notices a crowd within 50 requests, and its leaving within a few', () => {
  const rateSwitch = new RateSwitch(1, 10);
  expect(answers(rateSwitch, 0.1, 0, 1000)).not.toContain(true);
  expect(answers(rateSwitch, 50, 1000, 100).slice(50)).not.toContain(false);
  expect(answers(rateSwitch, 0.1, 1100, 1000).slice(10)).not.toContain(true);
});

it('seldom changes its mind at its own rate', () => {
  const busy = answers(new RateSwitch(1, 10), 1, 0, 20_000);
  expect(busy.filter((state, index) => index > 0 && state !== busy[index - 1]).length).toBeLessThan(40);
});

it('is busy from the first request when a crowd is expected, and still notices if none comes', () => {
  expect(answers(new RateSwitch(1, 10, 50), 50, 0, 10)).not.toContain(false);
  expect(answers(new RateSwitch(1, 10, 50), 0.1, 0, 1000).slice(10)).not.toContain(true);
});
