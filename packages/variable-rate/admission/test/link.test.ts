import { demandAt } from '@rondocast/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Link, simulateAdmission } from '../src/index.js';
import { envelopes, perFrame } from './support.js';

/** Tries every start, on a link that is an array of frames. */
function plainLink(titles, { bitsPerSecond, wait, rule, batching }) {
  let load = [];
  const streams = [];
  const admit = (title, now) => {
    const waiting = batching && streams.find((stream) => stream.title === title && stream.start >= now);
    if (waiting) return waiting.start;
    const sizes = perFrame(titles[title]);
    let best;
    for (let start = now; start <= now + wait; start++) {
      const length = Math.max(load.length, start + sizes.length);
      const total = Array.from({ length }, (_, frame) => (load[frame] ?? 0) + (sizes[frame - start] ?? 0));
      const ahead = total.slice(now);
      const score =
        rule === 'least-peak'
          ? Math.max(...total.slice(start, start + sizes.length))
          : Math.max(...ahead) - Math.min(...ahead);
      if (Math.max(...ahead) <= bitsPerSecond && score < (best?.score ?? Infinity))
        best = { start, score, total };
    }
    if (!best) return undefined;
    load = best.total;
    streams.push({ title, start: best.start });
    return best.start;
  };
  return { admit, peak: () => Math.max(0, ...load) };
}

const flat = { steps: [{ frames: 250, bits: 40 }], fps: 25 };

describe('Link', () => {
  it('skips ahead to the same start as trying every frame', () => {
    const options = fc.record({
      bitsPerSecond: fc.integer({ min: 5, max: 45 }),
      wait: fc.nat(30),
      rule: fc.constantFrom('least-spread', 'least-peak'),
      batching: fc.boolean(),
    });
    const requests = fc.array(fc.tuple(fc.nat(2), fc.oneof(fc.nat(3), fc.nat(20))), {
      maxLength: 25,
      size: 'max',
    });
    fc.assert(
      fc.property(
        fc.tuple(envelopes, envelopes, envelopes),
        options,
        requests,
        (titles, options, requests) => {
          const link = new Link(
            titles.map((steps) => ({ steps, fps: 1 })),
            options,
          );
          const plain = plainLink(titles, options);
          let now = 0;
          for (const [title, gap] of requests) {
            now += gap;
            expect(link.admit(title, now).startFrame).toBe(plain.admit(title, now));
          }
          expect(link.peakBitsPerSecond).toBe(plain.peak());
        },
      ),
      { numRuns: 600 },
    );
  });

  it('starts on the next frame or refuses when the wait is zero', () => {
    const link = new Link([flat], { bitsPerSecond: 1000, wait: 0 });
    expect(link.admit(0, 0.01)).toEqual({ admitted: true, startFrame: 1, batched: false });
    expect(link.admit(0, 0.04)).toEqual({ admitted: true, startFrame: 1, batched: true });
    expect(link.admit(0, 10)).toEqual({ admitted: false, reason: 'the link has no room within 0 s' });
    expect(link.admit(0, 10.04)).toMatchObject({ startFrame: 251 });
  });

  it('never refuses when the wait is unlimited', () => {
    const link = new Link([flat], { bitsPerSecond: 1000, wait: Infinity, batching: false });
    expect([0, 0, 0].map((time) => link.admit(0, time).startFrame)).toEqual([0, 250, 500]);
  });

  it('shares a link between frame rates', () => {
    const link = new Link([flat, { steps: [{ frames: 50, bits: 20 }], fps: 50 }], {
      bitsPerSecond: 1500,
      wait: 60,
    });
    expect([link.admit(0, 0).startFrame, link.admit(1, 0).startFrame, link.peakBitsPerSecond]).toEqual([
      0, 500, 1000,
    ]);
  });

  it('refuses bad arguments', () => {
    const link = new Link([flat], { bitsPerSecond: 1000, wait: 1 });
    link.admit(0, 5);
    expect(() => link.admit(0, 4)).toThrow(/5 or later/);
    expect(() => link.admit(1, 6)).toThrow(/title must be from 0 to 0/);
    expect(() => new Link([flat], { bitsPerSecond: 0, wait: 1 })).toThrow(/above 0/);
    expect(() => new Link([{ steps: [], fps: 25 }], { bitsPerSecond: 1, wait: 1 })).toThrow(/steps/);
  });
});

describe('simulateAdmission', () => {
  it('counts refusals, batches and the reserved share', () => {
    const result = simulateAdmission([flat], demandAt([0, 1, 6, 7, 30]), { bitsPerSecond: 1250, wait: 5 });
    expect(result).toMatchObject({
      requests: 5,
      rejected: 1,
      batched: 1,
      peakBitsPerSecond: 1000,
      meanWait: 7 / 4,
    });
    expect(result.streams.map((stream) => stream.startFrame)).toEqual([0, 250, 750]);
    expect(result.utilisation).toBeCloseTo(0.75 * 0.8);
  });

  it('leaves the warm-up and the tail out of steady demand', () => {
    const demand = { ...demandAt([5, 15, 25, 35]), duration: 40, steady: true };
    expect(simulateAdmission([flat], demand, { bitsPerSecond: 2000, wait: 0 }).utilisation).toBeCloseTo(0.5);
  });

  it('names a title whose peak is above the link', () => {
    expect(simulateAdmission([flat], demandAt([0, 1]), { bitsPerSecond: 999, wait: 60 })).toMatchObject({
      rejected: 2,
      utilisation: 0,
      unfit: [{ video: 0, reason: "its peak of 1 kb/s is above the link's 999 b/s" }],
    });
  });
});
