import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { simulate } from '@rondocast/simulator';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { busiestStretch } from '../../src/catalog/demand.js';
import { effectiveChannels, pilot, pilotRequests } from '../../src/catalog/pilot.js';
import { firstThatFits } from '../../src/catalog/wait-search.js';

test.each(['patching', 'cbhd', 'ermt', 'fpb'])('a pilot of %s measures what the simulator does', (name) => {
  const plan = createPlan(findProtocol(name), {
    video: constantRateVideo(600),
    limits: { wait: 20 },
    requestRate: 0.02,
  });
  const demand = { ...demandAt(pilotRequests(0.02, 620, 6000)), duration: 620 + 6000, steady: true };
  const result = simulate(plan, demand, { verifyEffort: 0 });
  const load = pilot(plan, 0.02, 6000);
  expect(load.meanChannels).toBeCloseTo(result.meanChannels, 6);
  expect(Math.max(...load.levels.keys())).toBeLessThanOrEqual(result.peakChannels);
});

test('the effective bandwidth of a source that is on or off has its closed form', () => {
  const load = {
    meanChannels: 1,
    meanStreams: 1,
    levels: new Map([
      [0, 0.75],
      [4, 0.25],
    ]),
  };
  expect(effectiveChannels(load, 0)).toBe(1);
  expect(effectiveChannels(load, 0.5)).toBeCloseTo(2 * Math.log(0.75 + 0.25 * Math.exp(2)), 12);
  expect(effectiveChannels(load, 1e4)).toBeCloseTo(4, 3);
});

test('the search ends on a wait that fits after one that does not, whatever the peaks', () => {
  const steps = fc.array(fc.tuple(fc.nat(100), fc.oneof(fc.nat(100), fc.constant(Infinity))), {
    minLength: 1,
    maxLength: 26,
  });
  fc.assert(
    fc.property(steps, fc.nat(100), (pairs, room) => {
      const bounds = pairs.map(([bound]) => bound).sort((a, b) => b - a);
      let calls = 0;
      const found = firstThatFits(bounds, room, (index) => (calls++, pairs[index][1]));
      if (found < pairs.length) expect(pairs[found][1]).toBeLessThanOrEqual(room);
      if (found > 0) expect(pairs[found - 1][1]).toBeGreaterThan(room);
      expect(calls).toBeLessThanOrEqual(9);
    }),
  );
});

test('no stretch of a log holds more requests than the busiest', () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(100), { minLength: 1 }),
      fc.integer({ min: 1, max: 50 }),
      (times, duration) => {
        const counts = times.map(
          (start) => times.filter((time) => time >= start && time <= start + duration).length,
        );
        expect([...busiestStretch(demandAt(times), duration).arrivals]).toHaveLength(Math.max(...counts));
      },
    ),
  );
});
