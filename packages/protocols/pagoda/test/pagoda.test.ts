import { constantRateVideo, createPlan } from '@rondocast/model';
import { expect, it } from 'vitest';
import { pagoda } from '../src/index.js';

const tableOf = (channels) =>
  createPlan(pagoda, { video: constantRateVideo(7200), options: { channels } }).describe();

it('holds 2 × 5^k − 1 segments on 2k + 1 channels, and 4 × 5^(k − 1) − 1 on 2k', () => {
  expect([1, 2, 3, 4, 5, 6, 7, 8].map((channels) => tableOf(channels).segments)).toEqual([
    1, 3, 9, 19, 49, 99, 249, 499,
  ]);
});

it('has on three channels the table of Figure 2 of the ALB paper', () => {
  expect(tableOf(3).channels.map(({ pattern }) => pattern)).toEqual([[1], [2, 4, 2, 5], [3, 6, 8, 3, 7, 9]]);
});

it.each([6, 7])('repeats segment i at least every i slots on %i channels, with no idle slot', (count) => {
  const { segments, channels } = tableOf(count);
  expect(new Set(channels.flatMap(({ pattern }) => pattern)).size).toBe(segments);
  for (const { pattern } of channels) {
    const twice = [...pattern, ...pattern];
    pattern.forEach((segment, slot) =>
      expect(twice.indexOf(segment, slot + 1) - slot).toBeLessThanOrEqual(segment),
    );
  }
});
