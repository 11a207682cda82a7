import { constantRateVideo, demandAt, InputError, variableRateVideo } from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { describe, expect, it } from 'vitest';
import { compare, recommend, recommended, shortlist, steadyDemand } from '../../src/index.js';

const video = constantRateVideo(600);
const demand = demandAt([0, 100, 200]);
const named = (...names) => names.map((name) => findProtocol(name));

it('ranks by cost and measures the saving against one stream a viewer', () => {
  const comparison = compare({
    video,
    demand,
    limits: { wait: 0 },
    protocols: named('unicast', 'patching', 'cbhd', 'alb'),
  });
  expect(comparison.results).toMatchObject([
    { protocol: 'patching', sentSeconds: 900, saving: 0.5 },
    { protocol: 'unicast', sentSeconds: 1800, saving: 0 },
  ]);
  expect(comparison.unfit.map(({ protocol }) => protocol)).toEqual(['cbhd']);
  expect(recommend(comparison)[0]).toMatch(/^Use patching: .* 50% less than one stream a viewer/);
});

it('does not rank a protocol that is cheap because it refuses or starves viewers', () => {
  const [unicast] = named('unicast');
  const starving = {
    ...unicast,
    name: 'starving',
    design(setting, options) {
      const design = unicast.design(setting, options);
      return { ...design, createScheduler: (output) => design.createScheduler({ ...output, send() {} }) };
    },
  };
  const { results, unfit, faulty } = compare({ video, demand, protocols: [starving] });
  expect([results, unfit]).toEqual([[], []]);
  expect(faulty[0].faults[0].kind).toBe('missing');
  const capped = compare({
    video,
    demand,
    limits: { wait: 5, maxChannels: 1 },
    protocols: named('batching'),
  });
  expect(capped.unfit).toEqual([{ protocol: 'batching', reason: 'refuses 2 of 3 requests' }]);
});

it.each([1, 2, 3, 4])('is never under the bound by luck, with seed %d', (seed) => {
  const film = constantRateVideo(7200);
  const rare = steadyDemand(film, { rate: 0.2 / 3600, seed });
  const [{ boundRatio }] = compare({ video: film, demand: rare, protocols: named('auto') }).results;
  expect(boundRatio).toBeGreaterThan(1 - 1e-9);
  expect(boundRatio).toBeLessThan(1.05);
});

it('measures real viewers against what they play', () => {
  const arrivals = [0, 100].map((time) => ({
    time,
    title: 0,
    actions: [{ time: time + 200, kind: 'stop' }],
  }));
  const real = { ...demand, arrivals, realViewers: true };
  const [result] = compare({ video, demand: real, limits: { wait: 0 }, protocols: named('auto') }).results;
  expect(result).toMatchObject({ unicastSeconds: 400, boundSeconds: 300 });
  expect(result.boundRatio).toBeCloseTo(result.sentSeconds / 300, 9);
  expect(result.saving).toBeCloseTo(1 - result.sentSeconds / 400, 9);
});

it('keeps the best few and the papers in a short table', () => {
  const comparison = compare({ video, demand });
  const shown = shortlist(comparison);
  expect(shown.slice(0, 5)).toEqual(comparison.results.slice(0, 5));
  expect(shown.map(({ protocol }) => protocol)).toEqual(
    expect.arrayContaining(['swab', 'cbhd', 'patching', 'taf', 'llbe']),
  );
  expect(shown.length).toBeLessThan(comparison.results.length / 2);
});

it('keeps the best on each measure in a short table, whatever its name', () => {
  const { results, ...rest } = compare({ video, demand });
  const renamed = results.map((result, rank) => ({ ...result, protocol: `plugin-${rank}` }));
  const shown = shortlist({ ...rest, results: renamed });
  for (const measure of [
    'peakChannels',
    'smoothedPeakBitsPerSecond',
    'maxWait',
    'maxClientChannels',
    'maxClientBuffer',
  ]) {
    const least = (rows) => Math.min(...rows.map((row) => row[measure]));
    expect(least(shown)).toBeCloseTo(least(results), 6);
  }
});

describe('the advice', () => {
  const comparison = compare({ video, demand, protocols: named('unicast') });
  const withRows = (...rows) => ({
    ...comparison,
    results: rows.map((row) => ({ ...comparison.results[0], ...row })),
  });

  it.each([
    [3.46, 'auto', /^Use auto: 3.46 streams.*\nIt is within 1% of deadline,/],
    [3.49, 'deadline', /^Use deadline: 3.45 streams.*\nA viewer/],
  ])('between deadline at 3.45 streams and auto at %d is %s', (meanChannels, advised, text) => {
    const close = withRows({ protocol: 'deadline', meanChannels: 3.45 }, { protocol: 'auto', meanChannels });
    expect(recommended(close).protocol).toBe(advised);
    expect(recommend(close).join('\n')).toMatch(text);
  });

  it('counts streams by the number that it shows', () => {
    const text = recommend(withRows({ meanChannels: 1.002, maxClientChannels: 1 + 1e-12 })).join();
    expect(text).toMatch(/: 1 stream \(.*up to 1 stream and/);
  });
});

it('lists a plugin as unfit for an input error from before errors had codes, whatever it says', () => {
  const design = () => {
    throw Object.assign(new Error('too fine a cut'), { name: 'InputError', reason: 'too fine a cut' });
  };
  const { unfit } = compare({ video, demand, protocols: [{ ...findProtocol('fast'), design }] });
  expect(unfit).toEqual([{ protocol: 'fast', reason: 'too fine a cut' }]);
});

describe('variable-rate video', () => {
  // Ten frames a second, of which one is large. The scene from 60 s to 70 s takes five times the bits.
  const sizes = Array.from(
    { length: 1200 },
    (_, frame) => (frame % 10 ? 1e4 : 1e5) * (frame >= 600 && frame < 700 ? 5 : 1),
  );
  const film = variableRateVideo(sizes, 10);

  it.each([
    [1e6, []],
    [
      9e5,
      [{ protocol: 'unicast', reason: 'sends 950 kb/s in its busiest second, over the link of 900 kb/s' }],
    ],
  ])('is held to a link of %d by its busiest second, not by a frame or the mean', (link, unfit) => {
    const request = { video: film, demand: demandAt([0]), limits: { link }, protocols: named('unicast') };
    expect(compare(request)).toMatchObject({ unfit, faulty: [] });
  });

  it('gets advice on the peak in bits, though another protocol has fewer streams', () => {
    const comparison = compare({
      video: film,
      demand: steadyDemand(film, { rate: 1, wait: 5 }),
      limits: { wait: 5 },
      protocols: named('auto', 'polyharmonic', 'llbe'),
    });
    const peakOf = (name) => comparison.results.find(({ protocol }) => protocol === name).peakChannels;
    expect(peakOf('polyharmonic')).toBeLessThan(peakOf('llbe'));
    expect(recommend(comparison).at(-1)).toMatch(/llbe peaks at [\d.]+ [kM]b\/s, against/);
  });
});

it('rules out a protocol that needs too many segments, and no other fault for its wording', () => {
  const protocols = named('staggered', 'fast', 'pyramid', 'permutation-pyramid', 'fpb', 'taf');
  const { unfit } = compare({ video, demand, limits: { wait: 1e-5 }, protocols });
  expect(unfit.map(({ reason }) => reason)).toEqual(
    protocols.map(() => expect.stringContaining('5 million segments')),
  );
  const design = () => {
    throw new InputError('the table of segments is damaged');
  };
  expect(() => compare({ video, demand, protocols: [{ ...protocols[0], design }] })).toThrow('damaged');
});
