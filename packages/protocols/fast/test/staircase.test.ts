import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { simulate } from '@rondocast/simulator';
import { expect, it } from 'vitest';
import { fast, staircase } from '../src/index.js';

/** A slot is a second, and there is a viewer in every phase of the schedule. */
function everyViewer(protocol, options) {
  const segments = 2 ** options.channels - 1;
  const plan = createPlan(protocol, { video: constantRateVideo(segments), options });
  const times = Array.from({ length: (segments + 1) / 2 }, (_, slot) => slot + 0.5);
  return { plan, ...simulate(plan, demandAt(times), { verify: 'all' }) };
}

it.each([3, 4, 5, 6])(
  'on %i channels has the wait of fast broadcasting, and holds a quarter of the video',
  (channels) => {
    const [ours, theirs] = [
      everyViewer(staircase, { channels, subchannels: 32 }),
      everyViewer(fast, { channels }),
    ];
    expect(ours.faults).toEqual([]);
    expect([ours.peakChannels, ours.maxWait]).toEqual([expect.closeTo(channels), theirs.maxWait]);
    expect(Math.abs(ours.maxClientBuffer - 2 ** channels / 4)).toBeLessThanOrEqual(0.5 + 1e-6);
    expect(theirs.maxClientBuffer).toBeCloseTo(2 ** channels / 2 - 1);
  },
);

it('states its buffer to within a slot, for any count of subchannels', () => {
  for (const channels of [1, 2, 3, 4, 5, 6]) {
    for (const subchannels of [1, 2, 4, 8, 32]) {
      const { plan, maxClientBuffer, faults } = everyViewer(staircase, { channels, subchannels });
      expect(faults).toEqual([]);
      expect(Math.abs(plan.guarantees.clientBuffer - maxClientBuffer - 0.5)).toBeLessThan(0.5 + 1e-6);
    }
  }
});

it('takes more subchannels for a small buffer, and fewer for a floor on segments', () => {
  const subchannels = (request) =>
    createPlan(staircase, { video: constantRateVideo(2550), options: { channels: 8 }, ...request }).options
      .subchannels;
  expect([{}, { limits: { clientBuffer: 655 } }, { shortestSegment: 2 }].map(subchannels)).toEqual([
    16, 64, 4,
  ]);
});
