import { kEdgeShortestPath } from '@rondocast/core';
import { constantRateVideo, variableRateVideo } from '@rondocast/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exactCuts } from '../src/exact-cuts.js';
import { fitEnvelope } from '../src/index.js';
import { frameSizes, perFrame, sum } from './support.js';

const waste = (sizes, from, to) =>
  Math.max(...sizes.slice(from, to)) * (to - from) - sum(sizes.slice(from, to));
const leastWaste = (sizes, steps) =>
  kEdgeShortestPath(sizes.length, steps, (from, to) => waste(sizes, from, to)).cost;
const fit = (sizes, options) => fitEnvelope(variableRateVideo(sizes, 25), options);
const problems = frameSizes.chain((sizes) =>
  fc.tuple(fc.constant(sizes), fc.integer({ min: 1, max: Math.min(12, sizes.length) })),
);

/** Figure 2.3, line by line. */
function plainMerge(sizes, steps) {
  const ends = [0, ...sizes.map((_, frame) => frame + 1)];
  while (ends.length - 1 > steps) {
    const added = ends
      .slice(1, -1)
      .map(
        (cut, i) =>
          waste(sizes, ends[i], ends[i + 2]) - waste(sizes, ends[i], cut) - waste(sizes, cut, ends[i + 2]),
      );
    ends.splice(added.indexOf(Math.min(...added)) + 1, 1);
  }
  return ends.slice(1).map((end, i) => end - ends[i]);
}

describe('the exact envelope', () => {
  it('covers every frame and wastes as little as the quadratic program', () => {
    fc.assert(
      fc.property(problems, ([sizes, steps]) => {
        const fitted = fit(sizes, { steps });
        const levels = perFrame(fitted.steps);
        expect(fitted.steps).toHaveLength(steps);
        expect(levels).toHaveLength(sizes.length);
        expect(levels.every((level, frame) => level >= sizes[frame])).toBe(true);
        expect(fitted.wasteBits).toBe(sum(levels) - sum(sizes));
        expect(fitted.wasteBits).toBe(leastWaste(sizes, steps));
      }),
      { numRuns: 600 },
    );
  });

  it('is as good when it has no room for back pointers', () => {
    fc.assert(
      fc.property(problems, fc.nat(40), ([sizes, steps], room) => {
        const ends = exactCuts(new Float64Array(sizes), steps, room);
        expect(new Set(ends).size).toBe(steps);
        expect(sum(ends.map((end, i) => waste(sizes, ends[i - 1] ?? 0, end)))).toBe(leastWaste(sizes, steps));
      }),
    );
  });

  it('refuses a problem that would take hours', () => {
    expect(() => fit(new Float64Array(200_000), { steps: 100_000 })).toThrow(/use the greedy one/);
  });
});

describe('the greedy envelope', () => {
  it('merges as the pseudocode does', () => {
    fc.assert(
      fc.property(problems, ([sizes, steps]) => {
        expect(fit(sizes, { steps, method: 'greedy' }).steps.map((step) => step.frames)).toEqual(
          plainMerge(sizes, steps),
        );
      }),
      { numRuns: 300 },
    );
  });

  it('passes through the costs of Figure 2.4', () => {
    const costs = [5, 4, 3, 2, 1].map((steps) => fit([3, 5, 3, 4, 1], { steps, method: 'greedy' }).wasteBits);
    expect(costs).toEqual([0, 1, 3, 5, 9]);
  });
});

describe.each(['exact', 'greedy'])('either method: %s', (method) => {
  it('gives each frame a step when there are more steps than frames', () => {
    expect(fit([4, 0, 7], { steps: 9, method })).toMatchObject({
      steps: { length: 3 },
      wasteBits: 0,
      overhead: 0,
    });
  });

  it('counts what widening adds', () => {
    expect(fit([1, 1, 5, 1, 1], { steps: 3, method, delayFrames: 1 })).toMatchObject({
      wasteBits: 8,
      overhead: 8 / 9,
    });
  });

  it.each([0, -1, 1.5, NaN])('refuses %d steps', (steps) => {
    expect(() => fit([1, 2], { steps, method })).toThrow(/steps must be a whole number from 1/);
  });

  it('refuses a video without frames', () => {
    expect(() => fitEnvelope(constantRateVideo(60), { steps: 2, method })).toThrow(/needs frame sizes/);
  });
});
