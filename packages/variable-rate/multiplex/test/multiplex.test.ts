import {
  broadcastScheduler,
  carousel,
  constantRateVideo,
  createPlan,
  defineProtocol,
  variableRateVideo,
} from '@rondocast/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lostBits, multiplex } from '../src/index.js';

const tune = (time) => ({ play: time, listens: [] });

/** A plan that repeats each `[transmission, period]`. */
function broadcast(video, channels, extra = { tune }) {
  const design = () => ({
    options: {},
    guarantees: { wait: video.length },
    createScheduler: (output) =>
      broadcastScheduler(
        output,
        channels.map(([first, period]) => carousel(first, period)),
        tune,
      ),
    ...extra,
  });
  return createPlan(defineProtocol({ name: 'loop', summary: 'Loops', options: {}, design }), { video });
}

const looped = (sizes, fps = 25, start = 0) => {
  const video = variableRateVideo(sizes, fps);
  return broadcast(video, [[{ channel: 0, start, end: start + video.length, from: 0, to: video.length }]]);
};

const sizes = fc.array(fc.nat(20), { minLength: 1, maxLength: 6 });
const titles = fc.array(sizes, { minLength: 1, maxLength: 4 });
const at = (titles, time) => titles.reduce((sum, sizes) => sum + sizes[time % sizes.length], 0);

describe('a link with no buffer', () => {
  it('loses what equation 3.11 says', () => {
    fc.assert(
      fc.property(titles, fc.integer({ min: 1, max: 50 }), (titles, capacity) => {
        const load = Array.from({ length: 60 }, (_, time) => at(titles, time));
        const total = load.reduce((sum, bits) => sum + bits);
        const lost = load.reduce((sum, bits) => sum + Math.max(0, bits - capacity), 0);
        const traffic = multiplex(titles.map((sizes) => looped(sizes)));
        expect(traffic.peakBitsPerSecond).toBe(25 * Math.max(...load));
        expect(traffic.lossOn({ bitsPerSecond: 25 * capacity })).toEqual({
          loss: expect.closeTo(lost / (total || 1), 12),
          estimate: false,
        });
      }),
    );
  });

  it('calls the loss an estimate when it walks only part of the period, and still knows the peak', () => {
    const traffic = multiplex([looped([0, 0, 0, 0, 9]), looped([1, 1, 1, 1, 1, 1, 9])], { walk: 0.4 });
    expect(traffic).toMatchObject({
      period: 1.4,
      walked: 0.4,
      peakBitsPerSecond: 450,
      peakEstimate: false,
      walkedPeakBitsPerSecond: 250,
    });
    expect(traffic.lossOn({ bitsPerSecond: 250 })).toEqual({ loss: 0, estimate: true });
    expect(traffic.lossOn({ bitsPerSecond: 450 })).toEqual({ loss: 0, estimate: false });
  });

  it('keeps the phase of a channel that starts late', () => {
    expect(multiplex([looped([9, 1]), looped([9, 1], 25, 0.04)]).peakBitsPerSecond).toBe(250);
  });

  it('reads a slower title on the faster clock', () => {
    expect(multiplex([looped([8, 2], 25), looped([1, 1, 3, 3], 50)])).toMatchObject({
      peakBitsPerSecond: 250,
      meanBitsPerSecond: 225,
    });
  });

  it('sees a constant bit rate as flat, whatever its period', () => {
    const sent = { channel: 0, start: 0, end: 0.0777, from: 0, to: 0.08, constantBitRate: true };
    const traffic = multiplex([broadcast(variableRateVideo([700, 77], 25), [[sent]])]);
    expect(traffic.peakBitsPerSecond).toBeCloseTo(10_000);
    expect(traffic.lossOn({ bitsPerSecond: 10_000 })).toEqual({ loss: 0, estimate: false });
  });

  it('follows a pattern of segments that is not a whole number of frames', () => {
    const part = (start, from) => [{ channel: 0, start, end: start + 0.5, from, to: from + 0.5 }, 1.7501];
    const traffic = multiplex([broadcast(constantRateVideo(1, 1000), [part(0, 0), part(0.75, 0.5)])], {
      walk: 3600,
    });
    expect(traffic).toMatchObject({
      channels: 1,
      period: undefined,
      peakEstimate: true,
      peakBitsPerSecond: 1000,
    });
    expect(traffic.meanBitsPerSecond / (1000 / 1.7501)).toBeCloseTo(1, 2);
  });
});

describe('a shared buffer', () => {
  it('loses in one period what a queue does after many', () => {
    fc.assert(
      fc.property(sizes, fc.integer({ min: 1, max: 20 }), fc.nat(60), (load, capacity, buffer) => {
        let queued = 0;
        let lost = 0;
        for (let time = 0; time < 100 * load.length; time++) {
          queued = Math.max(0, queued + load[time % load.length] - capacity);
          if (time >= 99 * load.length) lost += Math.max(0, queued - buffer);
          queued = Math.min(queued, buffer);
        }
        expect(lostBits(new Float64Array(load), capacity, buffer)).toBe(lost);
      }),
      { numRuns: 400 },
    );
  });
});

describe('prefetching', () => {
  it('lies between no buffer and the overload, and is no buffer when no frame fits', () => {
    const nonEmpty = titles.map((titles) => titles.map((sizes) => sizes.map((bits) => bits + 1)));
    fc.assert(
      fc.property(nonEmpty, fc.integer({ min: 1, max: 50 }), (titles, capacity) => {
        const traffic = multiplex(
          titles.map((sizes) => looped(sizes)),
          { walk: 48 },
        );
        const lossWith = (prefetchBits) =>
          traffic.lossOn({ bitsPerSecond: 25 * capacity, prefetchBits }).loss;
        expect(lossWith(0.5)).toBeCloseTo(lossWith(0), 12);
        expect(lossWith(30)).toBeLessThanOrEqual(lossWith(0) + 1e-12);
        expect(lossWith(30)).toBeGreaterThan(1 - (25 * capacity) / traffic.meanBitsPerSecond - 0.025);
      }),
    );
  });

  it('moves a frame into the gap before it when the buffer has room', () => {
    const traffic = multiplex([looped([1, 6]), looped([1, 6])], { walk: 40 });
    expect(traffic.lossOn({ bitsPerSecond: 200, prefetchBits: 5 }).loss).toBeCloseTo(4 / 14);
    expect(traffic.lossOn({ bitsPerSecond: 200, prefetchBits: 6 })).toEqual({ loss: 0, estimate: true });
  });
});

it('refuses what it cannot measure', () => {
  const traffic = multiplex([looped([1])]);
  expect(() => multiplex([broadcast(constantRateVideo(1), [], {})])).toThrow(/loop answers requests/);
  expect(() => multiplex([])).toThrow(/at least one title/);
  expect(() => multiplex([looped([1])], { walk: 0 })).toThrow(/above 0/);
  expect(() => traffic.lossOn({ bitsPerSecond: 0 })).toThrow(/above 0/);
  expect(() => traffic.lossOn({ bitsPerSecond: 1, bufferBits: 1, prefetchBits: 1 })).toThrow(/not both/);
});
