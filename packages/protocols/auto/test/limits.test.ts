import { demandAt, UnfitError } from '@rondocast/model';
import { dailyCurve, varyingDemand } from '@rondocast/workload';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FILM, HOUR, planOf, soundRun, WAIT } from './helpers.js';

const spaced = (from, step, count) => Array.from({ length: count }, (_, index) => from + index * step);

it.each([5, 6, 7])('holds a cap of %i under hostile demand', (maxChannels) => {
  const plan = planOf(
    { wait: WAIT, maxChannels },
    { options: { delaySlots: maxChannels === 5 ? undefined : 8 } },
  );
  const slot = plan.describe().segmentLength;
  const times = [
    // Viewers whose segments have all been put off, then a request in every slot.
    ...[0, 0.2, 0.3].map((share) => share * FILM),
    ...spaced(FILM / Math.E, slot, (1.1 * FILM) / slot),
    // These make deadlines meet: left to send as late as it can, a server peaks at many channels.
    ...spaced(1, 1, 40).map((index) => 4 * FILM - FILM / index),
    ...spaced(4 * FILM, WAIT, 130),
  ];
  const { peakChannels } = soundRun(plan, demandAt(times));
  expect(peakChannels).toBeLessThanOrEqual(maxChannels);
});

it.each([
  { wait: WAIT, maxChannels: 6 },
  { wait: WAIT, clientChannels: 2, maxChannels: 12 },
  { clientChannels: 2, clientBuffer: 1800 },
])('follows a fifty-fold change within a day, given %o', (limits) => {
  const demand = varyingDemand({ ...dailyCurve({ peakRate: 100 / HOUR }), duration: 24 * HOUR });
  const { timeline } = soundRun(planOf(limits), demand, { timelineStep: 4 * HOUR, verifyEffort: 5e4 });
  const [night, , , noon, , evening] = timeline.map(({ meanChannels }) => meanChannels);
  expect(Math.max(night, evening)).toBeLessThan(0.65 * noon);
});

it('keeps any mix of limits, or says that it cannot', () => {
  const length = 60;
  const between = (low, high) => fc.nat(1000).map((step) => low * (high / low) ** (step / 1000));
  const maybe = (...choices) => fc.oneof(fc.constant(undefined), ...choices);
  const limits = fc.record({
    wait: maybe(fc.constantFrom(0, 5, 20), between(0.1, 100)),
    clientChannels: maybe(fc.integer({ min: 1, max: 4 }), between(0.7, 5)),
    clientBuffer: maybe(fc.constantFrom(0, 30, 60), between(2, 60)),
    maxChannels: maybe(fc.integer({ min: 1, max: 12 }), between(0.7, 30)),
  });
  // Enough requests close together to change from tapping to carousels, and gaps to change back.
  const gaps = fc.array(fc.oneof(between(0.01, 2), between(0.01, 2), between(1, 50)), {
    minLength: 50,
    maxLength: 70,
  });
  fc.assert(
    fc.property(
      limits,
      maybe(between(0.5, 8), between(0.5, 8)),
      gaps,
      maybe(between(0.01, 5)),
      (given, shortestSegment, steps, requestRate) => {
        let plan;
        try {
          plan = planOf(given, { length, shortestSegment, requestRate });
        } catch (error) {
          if (!(error instanceof UnfitError)) throw error;
          // A stream for each batch is always possible.
          const { wait = length, clientChannels = Infinity, maxChannels = Infinity } = given;
          return void expect(clientChannels < 1 || maxChannels < Math.ceil(length / wait)).toBe(true);
        }
        let time = 0;
        soundRun(plan, demandAt(steps.map((gap) => (time += gap))), { verify: 'all' });
      },
    ),
    { numRuns: 40 },
  );
});
