import { combinePlans, constantRateVideo, demandAt, variableRateVideo } from '@rondocast/model';
import { verifySchedule } from '@rondocast/verifier';
import { poissonDemand } from '@rondocast/workload';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { recordSchedule, simulate } from '../src/index.js';
import { planOf, staggered, unicast } from './protocols.js';

it('measures a run small enough to work out by hand', () => {
  const result = simulate(unicast(), demandAt([0, 50, 300]), { timelineStep: 100 });
  expect(result).toMatchObject({
    viewers: 3,
    verified: 3,
    stalls: 0,
    faults: [],
    sentSeconds: 300,
    measured: [0, 400],
    meanChannels: 0.75,
    peakChannels: 2,
    meanBitsPerSecond: 3e6,
    peakBitsPerSecond: 8e6,
    maxWait: 0,
    maxClientChannels: 1,
    maxClientBuffer: 0,
  });
  expect(result.timeline.map(({ meanChannels, peakChannels }) => [meanChannels, peakChannels])).toEqual([
    [1.5, 2],
    [0.5, 1],
    [0, 0],
    [1, 1],
  ]);
  expect(result.lowerBoundChannels).toBeCloseTo(250 / 400, 2);
});

it("covers Little's law with about 95% of its intervals", () => {
  const covered = Array.from({ length: 200 }, (_, seed) => {
    const { intervals } = simulate(unicast(), poissonDemand({ rate: 0.03, duration: 10_000, seed }), {
      verifyEffort: 0,
    });
    return intervals.meanChannels[0] <= 3 && 3 <= intervals.meanChannels[1];
  }).filter(Boolean).length;
  expect(covered).toBeGreaterThanOrEqual(180);
  expect(covered).toBeLessThanOrEqual(198);
});

it('leaves the warm-up and the tail out of the means', () => {
  const result = simulate(staggered(), poissonDemand({ rate: 0.1, duration: 20_000, seed: 1 }));
  expect(result.measured).toEqual([125, 20_000]);
  expect(result.meanChannels).toBeCloseTo(4, 9);
  expect(result.lowerBoundChannels).toBeCloseTo(Math.log(1 + 100 / 35), 9);
  expect(result.intervals.meanWait[0]).toBeLessThan(12.5);
  expect(result.intervals.meanWait[1]).toBeGreaterThan(12.5);
});

it('says so when a run is too short for a steady state', () => {
  const result = simulate(unicast(), poissonDemand({ rate: 1, duration: 50, seed: 1 }));
  expect(result.intervals).toBeUndefined();
  expect(result.notices[0]).toMatch('too short');
});

it('finds the busiest frame time that adding every frame finds', () => {
  const sizes = fc.array(fc.nat(1000), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(sizes, fc.array(fc.nat(40), { minLength: 1 }), (bits, starts) => {
      const load = new Array(80).fill(0);
      for (const start of starts) bits.forEach((size, frame) => (load[start + frame] += size * 25));
      const result = simulate(
        unicast({ video: variableRateVideo(bits, 25) }),
        demandAt(starts.map((start) => start / 25)),
      );
      expect(result.peakBitsPerSecond).toBeCloseTo(Math.max(...load), 6);
      expect(result.meanBitsPerSecond * result.measured[1]).toBeCloseTo(load.reduce((a, b) => a + b) / 25, 5);
    }),
  );
});

it('finds the busiest second that adding every frame finds, wherever the clock stops', () => {
  const sizes = fc.array(fc.nat(1000), { minLength: 1, maxLength: 30 });
  const fps = 5;
  fc.assert(
    fc.property(
      sizes,
      fc.array(fc.nat(100), { minLength: 1 }),
      fc.constantFrom(0.3, 1.7, 50),
      (bits, starts, timelineStep) => {
        const load = new Array(140).fill(0);
        for (const start of starts) bits.forEach((size, frame) => (load[start + frame] += size));
        const seconds = load.map((_, first) => load.slice(first, first + fps).reduce((a, b) => a + b));
        const plan = unicast({ video: variableRateVideo(bits, fps) });
        const result = simulate(plan, demandAt(starts.map((start) => start / fps)), { timelineStep });
        expect(result.smoothedPeakBitsPerSecond).toBeCloseTo(Math.max(...seconds), 6);
      },
    ),
  );
});

it('counts a slow stream at its own share of each frame', () => {
  const sizes = fc.array(fc.nat(1000), { minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(
      sizes,
      fc.array(fc.tuple(fc.nat(30), fc.constantFrom(1, 2, 3, 7)), { minLength: 1 }),
      (bits, streams) => {
        const load = new Array(200).fill(0);
        const plan = planOf(
          (output) => {
            streams.forEach(([start, slowness], channel) => {
              for (let tick = 0; tick < slowness * bits.length; tick++)
                load[start + tick] += bits[Math.floor(tick / slowness)] / slowness;
              output.send({ channel, start, end: start + slowness * bits.length, from: 0, to: bits.length });
            });
            return { advance() {} };
          },
          { video: variableRateVideo(bits, 1) },
        );
        expect(simulate(plan, { ...demandAt([]), duration: 200 }).peakBitsPerSecond).toBeCloseTo(
          Math.max(...load),
          6,
        );
      },
    ),
  );
});

it('keeps titles apart, each with its own length and rate', () => {
  const service = combinePlans([unicast(), unicast({ video: constantRateVideo(50, 1e6) })]);
  const demand = {
    arrivals: [
      { time: 0, title: 0 },
      { time: 10, title: 1 },
    ],
    duration: 10,
    rates: [0.1, 0.1],
    steady: false,
  };
  expect(simulate(service, demand)).toMatchObject({
    faults: [],
    peakBitsPerSecond: 5e6,
    titles: [
      { viewers: 1, meanChannels: 1 },
      { viewers: 1, meanBitsPerSecond: 5e5 },
    ],
  });
  expect(verifySchedule(recordSchedule(service, demand))).toMatchObject({
    ok: true,
    viewers: 2,
    peakChannels: 2,
  });
});

it('verifies a seeded sample from all over a large run, or everyone when told to', () => {
  const demand = poissonDemand({ rate: 1, duration: 10_000, seed: 1 });
  const lateAtTheEnd = unicast({ alter: (sent) => (sent.start > 9000 ? { ...sent, to: 99 } : sent) });
  const sampled = simulate(lateAtTheEnd, demand, { verifyEffort: 20_000 });
  expect(sampled.verified).toBeLessThan(1000);
  expect(sampled.stalls / sampled.verified).toBeCloseTo(0.1, 1);
  expect(simulate(lateAtTheEnd, demand, { verifyEffort: 20_000 })).toEqual(sampled);
  expect(simulate(lateAtTheEnd, demand, { verify: 'all' }).verified).toBe(sampled.viewers);
});

it('records what it measures', () => {
  const demand = demandAt([3, 40, 41, 180]);
  const { transmissions, ...rest } = recordSchedule(staggered(), demand);
  const { sentSeconds, peakChannels, maxWait, maxClientChannels } = simulate(staggered(), demand);
  expect(transmissions.reduce((sum, { from, to }) => sum + to - from, 0)).toBeCloseTo(sentSeconds, 9);
  expect(verifySchedule({ transmissions, ...rest })).toMatchObject({
    ok: true,
    peakChannels,
    maxWait,
    maxClientChannels,
  });
});

it('does not let a later viewer share listens from before its request', () => {
  const reception = { play: 10, listens: [{ channel: 0, start: 0, end: 100 }] };
  const plan = planOf((output) => {
    output.send({ channel: 0, start: 0, end: 100, from: 0, to: 100 });
    return { advance() {}, request: ({ viewer }) => output.admit(viewer, reception) };
  });
  expect(simulate(plan, demandAt([0, 5])).faults).toMatchObject([{ kind: 'impossible-viewer', viewer: 1 }]);
});

it.each([
  ['never answers', planOf(() => ({ advance() {}, request() {} })), 'contract'],
  [
    'answers twice',
    planOf((out) => ({ advance() {}, request: ({ viewer }) => [1, 2].map(() => out.refuse(viewer)) })),
    'contract',
  ],
  ['sends in the past', unicast({ alter: (sent) => ({ ...sent, start: sent.start - 60 }) }), 'contract'],
  ['books a channel twice', unicast({ alter: (sent) => ({ ...sent, channel: 0 }) }), 'double-booked'],
  ['breaks its cap', unicast({ limits: { maxChannels: 1 } }), 'max-channels'],
])('reports a scheduler that %s', (_, plan, kind) => {
  expect(simulate(plan, demandAt([100, 110])).faults[0].kind).toBe(kind);
});

it('waits for an answer as long as the protocol says it may take', () => {
  const slow = (output) => {
    let asked;
    return {
      request: (request) => (asked = request),
      advance: (time) => void (asked && time > 900 && (output.refuse(asked.viewer), (asked = undefined))),
    };
  };
  expect(simulate(planOf(slow, { guarantees: { wait: 1000 } }), demandAt([0]))).toMatchObject({
    rejected: 1,
    faults: [],
  });
});

it('refuses requests out of order', () => {
  const demand = {
    ...demandAt([5]),
    arrivals: [
      { time: 5, title: 0 },
      { time: 4, title: 0 },
    ],
  };
  expect(() => simulate(unicast(), demand)).toThrow('request 2 is at 4 s');
});
