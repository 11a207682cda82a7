import { constantRateVideo, InputError, UnfitError } from '@rondocast/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chooseLanes, chooseSize, delayChoices, onDemandDesign, segmentsForWait } from '../src/index.js';

const setting = (limits, shortestSegment = 0) => ({
  video: constantRateVideo(7200),
  limits,
  shortestSegment,
  notify() {},
});
const rule = { capacity: (channels) => 2 ** channels - 1 };

describe('segments for a wait', () => {
  it('are not raised by rounding', () => {
    for (let count = 1; count < 2000; count++)
      expect(segmentsForWait(setting({ wait: 7200 / count }))).toBe(count);
  });

  it('are refused for a wait of nothing or next to nothing', () => {
    expect(() => segmentsForWait(setting({ wait: 0 }))).toThrow(UnfitError);
    expect(() => segmentsForWait(setting({ wait: 0.001 }))).toThrow(InputError);
  });

  it('limit the delays worth trying', () => {
    expect(delayChoices(setting({ wait: 60 }), 64, 1000)).toEqual([1, 2, 4, 8]);
    expect(delayChoices(setting({ wait: 60 }, 30), 64, 1000)).toEqual([1, 2]);
    expect(delayChoices(setting({ wait: 60 }, 90), 64, 1000)).toEqual([1]);
  });
});

describe('a size', () => {
  it('comes from the wait, the channels or the segments', () => {
    const size = (given, fill) => chooseSize(setting({ wait: 60 }), given, { ...rule, fill });
    expect(size({})).toEqual({ channels: 7, segments: 120 });
    expect(size({}, true)).toEqual({ channels: 7, segments: 127 });
    expect(size({ channels: 8 })).toEqual({ channels: 8, segments: 255 });
    expect(size({ segments: 200 }, true)).toEqual({ channels: 8, segments: 200 });
    expect(() => size({ channels: 7, segments: 200 })).toThrow(/200 segments need more than 7 channels/);
  });
});

describe('lanes', () => {
  it('keep to any limits of the viewer, with each segment in time', () => {
    const limits = fc.record({
      wait: fc.integer({ min: 30, max: 9000 }),
      clientChannels: fc.option(fc.integer({ min: 1, max: 5 }), { nil: undefined }),
      clientBuffer: fc.option(fc.nat(5000), { nil: undefined }),
    });
    fc.assert(
      fc.property(limits, fc.integer({ min: 1, max: 4 }), fc.boolean(), (given, delaySlots, fill) => {
        const layout = chooseLanes(setting(given), {}, { delaySlots, fill });
        const { guarantees } = onDemandDesign({}, layout, () => () => 0);
        for (const key of Object.keys(given))
          expect(guarantees[key]).toBeLessThanOrEqual((given[key] ?? Infinity) + 1e-6);
        const next = layout.lanes.reduce((segment, { first, count, offset, span }) => {
          expect(first).toBe(segment);
          expect(offset + span).toBeLessThanOrEqual(first + delaySlots - 1);
          return first + count;
        }, 1);
        expect(next).toBe(layout.grid.segments + 1);
      }),
      { numRuns: 60 },
    );
  });

  it('are refused when there would be more than a thousand', () => {
    expect(() => chooseLanes(setting({ wait: 1, clientBuffer: 0 }), {})).toThrow(/more than 1000 channels/);
  });
});
