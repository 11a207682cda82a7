import { prefixSums } from '@rondocast/core';
import { UnfitError, variableRateVideo } from '@rondocast/model';
import { syntheticFilm } from '@rondocast/trace';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { smooth, smoothVideo } from '../../src/index.js';

const sizes = fc.array(fc.oneof(fc.constant(0), fc.nat(5), fc.nat(60), fc.constant(200)), {
  minLength: 1,
  maxLength: 40,
  size: 'max',
});
const clip = (sizes, keys) => variableRateVideo(sizes, 1, keys);
const rates = ({ steps }) => steps.flatMap(({ frames, bits }) => Array(frames).fill(bits));

/** Plays the schedule, and gives the most that was held. */
function play(sizes, schedule) {
  const arriving = rates(schedule);
  let held = 0;
  let most = 0;
  expect(
    schedule.steps.every(({ frames, bits }) => Number.isInteger(frames) && frames > 0 && bits >= 0),
  ).toBe(true);
  for (let time = 0; time < Math.max(arriving.length, sizes.length + schedule.delayFrames); time++) {
    held += arriving[time] ?? 0;
    most = Math.max(most, held);
    held -= sizes[time - schedule.delayFrames] ?? 0;
    if (held < -1e-6) expect.fail(`starves in frame time ${time}`);
  }
  expect(held).toBeCloseTo(0, 4);
  expect(schedule.bufferBits).toBeCloseTo(most, 4);
  expect(schedule.peakBitsPerSecond).toBe(Math.max(0, ...arriving));
  return most;
}

it.each(['optimal', 'pcbr', 'pcrtt'])('%s neither starves nor overflows', (method) => {
  fc.assert(
    fc.property(sizes, fc.oneof(fc.nat(20), fc.nat(3000)), (sizes, spare) => {
      const bufferBits = Math.max(...sizes) + spare;
      expect(play(sizes, smooth(clip(sizes), { method, bufferBits }))).toBeLessThanOrEqual(bufferBits + 1e-6);
    }),
    { numRuns: 400 },
  );
});

describe('optimal smoothing', () => {
  it('has the least peak, and changes rate only against a wall', () => {
    fc.assert(
      fc.property(sizes, fc.nat(300), fc.nat(5), (sizes, spare, wait) => {
        const bufferBits = Math.max(...sizes) + spare;
        const schedule = smooth(clip(sizes), { bufferBits, wait });
        play(sizes, schedule);
        const least = [...prefixSums([...Array(wait).fill(0), ...sizes])];
        const most = least.map((_, time) =>
          time === 0 ? 0 : Math.min(least[time - 1] + bufferBits, least.at(-1)),
        );
        const needed = least.flatMap((bits, to) =>
          most.slice(0, to).map((room, from) => (bits - room) / (to - from)),
        );
        expect(schedule.peakBitsPerSecond).toBeCloseTo(Math.max(...needed), 8);
        // These are the conditions for the least variance.
        const sending = rates(schedule);
        const sent = prefixSums(sending);
        for (let time = 1; time < sending.length; time++) {
          const change = sending[time] - sending[time - 1];
          if (Math.abs(change) > 1e-9)
            expect(sent[time]).toBeCloseTo(change > 0 ? most[time] : least[time], 6);
        }
      }),
      { numRuns: 300 },
    );
  });
});

describe('PCBR', () => {
  it('preloads half the buffer, and makes each piece as long as it can be', () => {
    const schedule = smooth(clip([2, 2, 2, 2, 2, 2, 10, 10, 10, 10]), { method: 'pcbr', bufferBits: 12 });
    expect(schedule.preloadBits).toBe(6);
    // Seven frames allow a rate from 16/7 to 18/7, and the eighth would need 26/8.
    expect(schedule.steps.map((step) => step.frames)).toEqual([1, 7, 3]);
    expect(schedule.steps[1].bits).toBeCloseTo(18 / 7);
  });

  it('takes frames that are larger than the buffer only when told to', () => {
    const options = { method: 'pcbr', bufferBits: 8 };
    expect(() => smooth(clip([1, 20, 1]), options)).toThrow(/1 B cannot hold the largest frame, of 2.5 B/);
    expect(play([1, 20, 1], smooth(clip([1, 20, 1]), { ...options, allowLargerFrames: true }))).toBe(20);
  });
});

describe('PCRTT', () => {
  it('keeps to a number of rates, besides the preload and a last partial frame', () => {
    fc.assert(
      fc.property(sizes, fc.integer({ min: 1, max: 6 }), (sizes, steps) => {
        const schedule = smooth(clip(sizes), { method: 'pcrtt', steps });
        play(sizes, schedule);
        expect(schedule.steps.length).toBeLessThanOrEqual(steps + 2);
      }),
    );
  });

  it('finds the breakpoints of a video that has three rates', () => {
    const schedule = smooth(clip([9, 9, 4, 4, 4, 1, 1, 1, 1]), { method: 'pcrtt', steps: 3 });
    expect(schedule.steps).toEqual([
      { frames: 2, bits: 9 },
      { frames: 3, bits: 4 },
      { frames: 4, bits: 1 },
    ]);
  });

  it('needs less buffer with more rates', () => {
    const film = syntheticFilm({ frames: 5000 });
    const [few, many] = [4, 32].map((steps) => smooth(film, { method: 'pcrtt', steps }).bufferBits);
    expect(many).toBeLessThan(few / 2);
  });
});

describe('GOP smoothing', () => {
  it('starts within one group, and no later than it must', () => {
    fc.assert(
      fc.property(sizes, fc.integer({ min: 1, max: 12 }), (sizes, groupFrames) => {
        const schedule = smooth(clip(sizes), { method: 'gop', groupFrames });
        play(sizes, schedule);
        expect(schedule.delayFrames).toBeLessThan(groupFrames);
        if (schedule.delayFrames > 0)
          expect(() => play(sizes, { ...schedule, delayFrames: schedule.delayFrames - 1 })).toThrow(
            /starves/,
          );
      }),
    );
  });

  it('averages from key frame to key frame, or over a given length', () => {
    const video = clip([7, 1, 1, 6, 2], [1, 0, 0, 1, 0]);
    expect([...smoothVideo(video).frames.bits]).toEqual([3, 3, 3, 4, 4]);
    expect([...smoothVideo(video, 2).frames.bits]).toEqual([4, 4, 3.5, 3.5, 2]);
  });

  it('refuses a buffer or a wait that is too small', () => {
    expect(() => smooth(clip([0, 0, 9, 9]), { method: 'gop', bufferBits: 9 })).toThrow(UnfitError);
    expect(() => smooth(clip([9, 0, 0]), { method: 'gop', wait: 1 })).toThrow(/needs a wait of 2 s/);
  });
});

it('refuses options that do not go together', () => {
  expect(() => smooth(clip([1]), {})).toThrow(/needs the size of the buffer/);
  expect(() => smooth(clip([1]), { steps: 2 })).toThrow(/only pcrtt/);
  expect(() => smooth(clip([1]), { method: 'pcrtt', steps: 0 })).toThrow(/from 1/);
  expect(() => smoothVideo(clip([1]), 0)).toThrow(/from 1/);
});
