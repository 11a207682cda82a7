import { conformanceChecks } from '@rondocast/conformance';
import { constantRateVideo, createPlan, demandAt, UnfitError, variableRateVideo } from '@rondocast/model';
import { multiplex } from '@rondocast/multiplex';
import { simulate } from '@rondocast/simulator';
import { syntheticFilm } from '@rondocast/trace';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cca, enumerateSeries, protocols, taf, vbrB } from '../src/index.js';
import { keyFrameGap } from '../src/key-frame-gap.js';
import { phasesFit } from '../src/layout.js';

const clip = syntheticFilm({ frames: 864, fps: 24 });
const film = syntheticFilm({ frames: 6000 });

const settings = {
  'a short clip': { video: clip },
  'real delivery': { video: clip, limits: { wait: 3 }, shortestSegment: 2 },
  'frames and a small buffer': { video: clip, limits: { wait: 3, clientBuffer: 10 } },
};
for (const protocol of protocols) {
  for (const { name, run } of conformanceChecks(protocol, { options: [{ channels: 4, cap: 3 }], settings }))
    it(name, run);
}

/** Equations 3.7 to 3.9 over the whole period, for the channels from `first` up to `end`. */
function walkedPeak(sizes, series, first = 0, end = series.length) {
  const units = (some) => some.reduce((sum, size) => sum + size, 0);
  const unit = Math.ceil(sizes.length / units(series));
  let period = 1;
  while (series.some((size) => period % size > 0)) period++;
  let peak = 0;
  for (let time = 0; time < period * unit; time++) {
    const sent = series.map(
      (size, channel) => sizes[units(series.slice(0, channel)) * unit + (time % (size * unit))] ?? 0,
    );
    peak = Math.max(peak, units(sent.slice(first, end)));
  }
  return peak;
}

describe('the plain search', () => {
  it('finds the peaks that a walk of each period does, and takes the least', () => {
    const sizes = fc.array(fc.oneof(fc.constant(0), fc.nat(3), fc.nat(1000)), {
      minLength: 60,
      maxLength: 130,
      size: 'max',
    });
    fc.assert(
      fc.property(
        sizes,
        fc.integer({ min: 2, max: 4 }),
        fc.integer({ min: 1, max: 4 }),
        (sizes, channels, loaders) => {
          const options = { channels, loaders, plain: true, candidates: true };
          const { candidates, series, peakBitsPerSecond } = createPlan(taf, {
            video: variableRateVideo(sizes, 1),
            limits: { wait: 70 },
            options,
          }).describe();
          const peaks = candidates.map((candidate) => walkedPeak(sizes, candidate.series));
          expect(candidates.map((candidate) => candidate.peakBitsPerSecond)).toEqual(peaks);
          expect(peakBitsPerSecond).toBe(Math.min(...peaks));
          expect(series).toEqual(candidates[peaks.indexOf(peakBitsPerSecond)].series);
          for (const candidate of candidates) {
            const groups = Array.from(
              { length: Math.ceil(channels / loaders) },
              (_, group) => group * loaders,
            );
            expect(candidate.viewerPeakBitsPerSecond).toBe(
              Math.max(...groups.map((first) => walkedPeak(sizes, candidate.series, first, first + loaders))),
            );
          }
        },
      ),
      { numRuns: 60 },
    );
  });

  it('says so when there are too many series to try', () => {
    const plan = createPlan(taf, {
      video: clip,
      limits: { wait: 1 },
      options: { channels: 24, plain: true },
    });
    expect(plan.describe().exhaustive).toBe(false);
    expect(plan.notices).toEqual([expect.stringMatching(/too many series/)]);
  });
});

it('lets a viewer follow any series, with any phases, on its loaders', () => {
  const cases = fc
    .integer({ min: 1, max: 5 })
    .chain((loaders) =>
      fc.tuple(
        fc.constant(loaders),
        fc.constantFrom(...enumerateSeries({ channels: 6, loaders })),
        fc.array(fc.nat(3), { minLength: 6, maxLength: 6 }),
      ),
    );
  fc.assert(
    fc.property(
      cases,
      fc.array(fc.nat(3000), { minLength: 8, maxLength: 8 }),
      ([loaders, series, phases], times) => {
        fc.pre(phasesFit({ series, unit: 3, phases }, loaders));
        const video = variableRateVideo(Array(3 * series.reduce((sum, size) => sum + size) - 1).fill(8), 10);
        const plan = createPlan(taf, { video, options: { loaders, series, phases } });
        const held = { ...plan, setting: { ...plan.setting, limits: plan.guarantees } };
        expect(simulate(held, demandAt(times.map((time) => time / 20)), { verify: 'all' }).faults).toEqual(
          [],
        );
      },
    ),
  );
});

describe('the search of unit and phases', () => {
  it.each([2, 3, 6])('lowers the peak that is really sent, for %d loaders', (clientChannels) => {
    const request = { video: film, limits: { wait: 15, clientChannels } };
    const plan = createPlan(taf, request);
    const plain = createPlan(taf, { ...request, options: { plain: true } }).describe();
    const { peakBitsPerSecond, plainPeakBitsPerSecond, gain } = plan.describe();
    expect(plainPeakBitsPerSecond).toBe(plain.peakBitsPerSecond);
    expect(peakBitsPerSecond).toBeLessThan(plain.peakBitsPerSecond);
    expect(gain).toBeCloseTo(1 - peakBitsPerSecond / plain.peakBitsPerSecond, 12);
    expect(multiplex([plan]).peakBitsPerSecond).toBe(peakBitsPerSecond);
    expect(simulate(plan, demandAt([0, 7, 100, 333]), { verify: 'all' }).faults).toEqual([]);
  });

  it('finds the gap between key frames, marked or not', () => {
    expect(keyFrameGap(film.frames)).toBe(12);
    expect(keyFrameGap({ ...film.frames, keys: undefined })).toBe(12);
  });
});

describe('the choice of options', () => {
  const video = constantRateVideo(7200, 1e6);

  it('takes the fewest channels that meet the wait', () => {
    expect(createPlan(taf, { video, limits: { wait: 60 } }).describe()).toMatchObject({
      series: [1, 2, 4, 8, 16, 32, 64],
      peakBitsPerSecond: 7e6,
    });
    expect(createPlan(cca, { video, limits: { wait: 210, clientChannels: 3 } }).describe().series).toEqual([
      1, 2, 4, 4, 8, 16,
    ]);
  });

  it('copes with a wait of one frame', () => {
    expect(createPlan(taf, { video: film, limits: { wait: 0.04 } }).describe()).toMatchObject({
      unitFrames: 1,
      series: { length: 13 },
    });
  });

  it("shows the real wait of the thesis's VBR-B", () => {
    const request = {
      video: variableRateVideo(new Float64Array(40_000), 25),
      options: { channels: 7, cap: 32 },
    };
    expect(createPlan(vbrB, request).describe()).toMatchObject({
      series: [1, 2, 4, 8, 16, 32, 32],
      wait: 16.88,
    });
    expect(() => createPlan(vbrB, { ...request, limits: { wait: 16.5 } })).toThrow(
      /16.9 s, over the limit of 16.5 s/,
    );
  });

  it('refuses what cannot be met', () => {
    expect(() => createPlan(taf, { video, limits: { wait: 0 } })).toThrow(UnfitError);
    expect(() => createPlan(taf, { video, limits: { wait: 60 }, options: { channels: 3 } })).toThrow(
      /waits 17.1 min on 3 channels/,
    );
    expect(() => createPlan(vbrB, { video: clip, options: { channels: 15 } })).toThrow(
      /cannot fill 15 channels/,
    );
  });

  it.each([
    [{ series: '1,3' }, /segment 2 must be from 1 to 2/],
    [{ series: Array.from({ length: 40 }, (_, power) => 2 ** power) }, /cannot fill 40 channels/],
    [{ series: '1,x' }, /not a whole number/],
    [{ series: '1 2', channels: 3 }, /each of the 3 channels/],
    [{ firstSegment: 4 }, /need "series"/],
    [{ series: '1,2', firstSegment: 1 }, /must be from 12 s/],
    [{ series: '1,1', loaders: 1, phases: '3,0' }, /not fall from one group to the next/],
  ])('refuses %j', (options, message) => {
    expect(() => createPlan(taf, { video: clip, limits: { wait: 60 }, options })).toThrow(message);
  });
});

describe("a choice by the viewer's peak", () => {
  const describeFor = (seed, options) =>
    createPlan(taf, {
      video: syntheticFilm({ frames: 3000, seed }),
      limits: { wait: 6, clientChannels: 3 },
      options: { channels: 6, ...options },
    }).describe();

  it("takes the candidate with the least, which is not always the server's best", () => {
    const differs = [1, 2, 3, 4].map((seed) => {
      const server = describeFor(seed, { plain: true, candidates: true });
      const viewer = describeFor(seed, { plain: true, leastPeak: 'viewer' });
      expect(viewer.viewerPeakBitsPerSecond).toBe(
        Math.min(...server.candidates.map((each) => each.viewerPeakBitsPerSecond)),
      );
      return viewer.peakBitsPerSecond > server.peakBitsPerSecond;
    });
    expect(differs).toContain(true);
  });

  it('is lowered further by the search of units and phases', () => {
    const found = describeFor(1, { leastPeak: 'viewer' });
    expect(found.viewerPeakBitsPerSecond).toBeLessThan(found.plainViewerPeakBitsPerSecond);
  });
});
