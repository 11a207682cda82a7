import { constantRateVideo, createPlan, createService, demandAt, InputError } from '@rondocast/model';
import { recordSchedule, simulate } from '@rondocast/simulator';
import { poissonDemand, withHabits } from '@rondocast/workload';
import { expect, it } from 'vitest';
import { batching, staggered, unicast } from '../src/index.js';

const video = constantRateVideo(600);
const plays = (target, demand) => recordSchedule(target, demand).viewers.map(({ play }) => play);

it('unicast shares nothing, even between ties', () => {
  expect(simulate(createPlan(unicast, { video }), demandAt([5, 5, 9]))).toMatchObject({
    sentSeconds: 1800,
    maxWait: 0,
  });
});

it('unicast costs what plain HTTP does when viewers jump and leave', () => {
  const demand = withHabits(poissonDemand({ rate: 1 / 30, duration: 7200, seed: 1 }), {
    habits: 'typical',
    lengths: [600],
  });
  const result = simulate(createPlan(unicast, { video, limits: { wait: 0 }, realViewers: true }), demand);
  expect(result.jumps).toBeGreaterThan(20);
  expect(result.faults).toEqual([]);
  expect(result.sentSeconds).toBeCloseTo(result.unicastSeconds, 3);
});

it('batching holds the first request for the whole wait', () => {
  expect(plays(createPlan(batching, { video, limits: { wait: 60 } }), demandAt([0, 59, 61]))).toEqual([
    60, 60, 121,
  ]);
});

it.each([
  ['fcfs', [0, 600, 1200, 1200, 1200, 1800, 1800]],
  ['mql', [0, 1800, 600, 600, 600, 1200, 1200]],
  ['mfq', [0, 1200, 1800, 1800, 1800, 600, 600]],
])('batching on one channel under %s never refuses', (queue, expected) => {
  const rates = [16, 1, 1];
  const arrivals = [0, 1, 0, 0, 0, 2, 2].map((title, time) => ({ time, title }));
  const service = createService(
    batching,
    rates.map((requestRate) => ({ video, requestRate, options: { queue } })),
    { maxChannels: 1 },
  );
  expect(plays(service, { arrivals, rates, duration: 6, steady: false })).toEqual(expected);
});

it('unicast on a capped server loses the share that Erlang predicts', () => {
  const plan = createPlan(unicast, { video, limits: { wait: 0, maxChannels: 5 } });
  const { viewers, rejected } = simulate(plan, poissonDemand({ rate: 4 / 600, duration: 3e6 }), {
    verifyEffort: 1e4,
  });
  const erlangB = [1, 2, 3, 4, 5].reduce((loss, channels) => (4 * loss) / (channels + 4 * loss), 1);
  expect(Math.abs(rejected / viewers - erlangB)).toBeLessThan(0.01);
});

it.each([unicast, batching])('$name simulates as its formula says', (protocol) => {
  const plan = createPlan(protocol, { video, limits: { wait: 60 }, requestRate: 0.02 });
  const demand = poissonDemand({ rate: 0.02, duration: 500_000 });
  const [low, high] = simulate(plan, demand, { verifyEffort: 1e4 }).intervals.meanChannels;
  expect(plan.describe().meanChannels).toBeGreaterThan(low);
  expect(plan.describe().meanChannels).toBeLessThan(high);
});

it('staggered takes a channel for each wait in the video', () => {
  const plan = (wait) => createPlan(staggered, { video, limits: { wait } });
  expect([60, 59, 1000].map((wait) => plan(wait).options.channels)).toEqual([10, 11, 1]);
  expect(plan(60).tune(601)).toEqual({ play: 660, listens: [{ channel: 1, start: 660, end: 1260 }] });
  expect(() => plan(1e-5)).toThrow(InputError);
});
