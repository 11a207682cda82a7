import { variableRateVideo } from '@rondocast/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fitDBind, fitFrameTypes } from '../src/index.js';

const sizes = fc.array(fc.integer({ min: 0, max: 1000 }), { minLength: 1, maxLength: 40 });
const sum = (values) => values.reduce((total, value) => total + value, 0);
const worstSpan = (bits, frames) =>
  Math.max(...bits.slice(frames - 1).map((_, start) => sum(bits.slice(start, start + frames))));
const leastRate = (bits, delay) =>
  Math.max(...bits.map((_, index) => worstSpan(bits, index + 1) / (index + 1 + delay)));

describe('D-BIND', () => {
  function boundAt(pairs, frames) {
    const points = [[0, 0], ...pairs.map((pair) => [pair.frames, pair.frames * pair.bits])];
    const after = points.findIndex(([x]) => x >= frames);
    const [[x0, y0], [x1, y1]] = points.slice(after - 1);
    return y0 + ((y1 - y0) * (frames - x0)) / (x1 - x0);
  }

  it('bounds every span of frames, with no more pairs than were asked for', () => {
    fc.assert(
      fc.property(sizes, fc.integer({ min: 1, max: 12 }), (bits, count) => {
        const { pairs } = fitDBind(variableRateVideo(bits, 25), { pairs: count });
        expect(pairs.length).toBeLessThanOrEqual(count);
        for (let frames = 1; frames <= bits.length; frames++)
          expect(boundAt(pairs, frames)).toBeGreaterThan(worstSpan(bits, frames) - 1e-6);
      }),
    );
  });

  it('reserves the least rate that keeps the delay, or a little more', () => {
    fc.assert(
      fc.property(sizes, fc.integer({ min: 0, max: 12 }), (bits, queueFrames) => {
        const [step] = fitDBind(variableRateVideo(bits, 25), { pairs: 100, queueFrames }).steps;
        const least = leastRate(bits, queueFrames);
        expect(step.bits).toBeGreaterThan(least - 1e-6);
        // The lines are at most 40^(1/99) apart in rate, and none is below the mean.
        expect(step.bits).toBeLessThan(1.04 * Math.max(least, sum(bits) / bits.length) + 1e-6);
      }),
    );
  });

  it('reserves the peak when the network may hold nothing back', () => {
    const { steps, wasteBits } = fitDBind(variableRateVideo([1, 9, 1, 1], 25), { pairs: 4 });
    expect([steps[0].bits, wasteBits]).toEqual([expect.closeTo(9), expect.closeTo(24)]);
  });
});

describe('a frame-type envelope', () => {
  const RANGES = { I: [900, 200], P: [300, 150], B: [80, 60] };
  function film(group) {
    const types = [...group.repeat(20)];
    const bits = types.map((type, frame) => RANGES[type][0] + ((frame * 7919) % RANGES[type][1]));
    return {
      types,
      bits,
      video: variableRateVideo(
        bits,
        25,
        types.map((type) => Number(type === 'I')),
      ),
    };
  }
  const perFrame = ({ steps }) => steps.flatMap(({ frames, bits }) => Array(frames).fill(bits));

  it.each(['IBBPBBPBBPBB', 'IPBBPBBPBB', 'IBPBPB', 'IBBBPBBBPBBBPBBB', 'IPPPPPPP'])(
    'reserves the largest frame of each type in each window, for groups of %s',
    (group) => {
      const { types, bits, video } = film(group);
      for (const windows of [1, 4]) {
        const windowOf = (frame) => Math.floor((frame * windows) / bits.length);
        const expected = types.map((type, frame) =>
          Math.max(
            ...bits.filter((_, other) => types[other] === type && windowOf(other) === windowOf(frame)),
          ),
        );
        const fitted = fitFrameTypes(video, { windows });
        expect(perFrame(fitted)).toEqual(expected);
        expect(fitted.wasteBits).toBe(sum(expected) - sum(bits));
      }
    },
  );

  it('needs key frames', () => {
    expect(() => fitFrameTypes(variableRateVideo([1, 2], 25))).toThrow(/marks its key frames/);
  });
});
