import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { simulate } from '@rondocast/simulator';
import { expect, it } from 'vitest';
import { permutationPyramid, pyramid } from '../src/index.js';

const video = constantRateVideo(7200);
const demand = demandAt(Array.from({ length: 300 }, (_, viewer) => viewer * 47.3));
const run = (protocol, request) =>
  simulate(createPlan(protocol, { video, ...request }), demand, { verify: 'all' });

it.each([
  [4, 2, 2.5],
  [3, 5, 3.3],
  [6, 1, 1.4],
])(
  'meets the closed forms for %i segments, %i subchannels and a growth of %f',
  (channels, subchannels, growth) => {
    const result = run(permutationPyramid, { options: { channels, subchannels, growth } });
    const gap = (segment) =>
      (7200 * growth ** (segment - 1) * (growth - 1)) / (growth ** channels - 1) / (subchannels + growth);
    expect(result.faults).toEqual([]);
    expect(result.peakChannels).toBeCloseTo(channels * (subchannels + growth));
    expect(result.maxClientChannels).toBeCloseTo(1 + growth / subchannels);
    expect(result.maxWait).toBeCloseTo(gap(1));
    expect(result.maxClientBuffer).toBeGreaterThan(gap(channels) - 1e-6);
    expect(result.maxClientBuffer).toBeLessThan(gap(channels) + gap(channels - 1));
  },
);

it('asks much less of the viewer than pyramid does, and more of the server', () => {
  const [ours, plain] = [permutationPyramid, pyramid].map((protocol) =>
    run(protocol, { limits: { wait: 60 } }),
  );
  expect(ours.maxClientBuffer).toBeLessThan(plain.maxClientBuffer / 2);
  expect(ours.maxClientChannels).toBeLessThan(plain.maxClientChannels / 1.5);
  expect(ours.peakChannels).toBeGreaterThan(plain.peakChannels);
});
