import { firstFrames } from '@rondocast/model';
import { publicData } from '@rondocast/testing';
import { readTraceFile } from '@rondocast/trace/node';
import { zipfDemand } from '@rondocast/workload';
import { expect, it } from 'vitest';
import { fitEnvelope, simulateAdmission } from '../src/index.js';

const read = async (name) => (await readTraceFile(publicData(`traces/Verbose_${name}.dat`))).video;
const jurassic = await read('Jurassic');

// The expected values come from a separate quadratic program.
it.each([
  [500, 10, 6_108_536],
  [500, 20, 5_161_600],
  [40_000, 10, 2_430_102_840],
])('covers %d frames of Jurassic with %d steps and a waste of %d bits', (frames, steps, wasteBits) => {
  const video = firstFrames(jurassic, frames);
  expect(fitEnvelope(video, { steps }).wasteBits).toBe(wasteBits);
  expect(fitEnvelope(video, { steps, method: 'greedy' }).wasteBits).toBeGreaterThan(wasteBits);
});

it('refuses fewer requests with finer envelopes and with batching, and never overbooks the link', async () => {
  const videos = [jurassic, await read('silence'), await read('DieHardIII')].map((video) =>
    firstFrames(video, 40_000),
  );
  const demand = zipfDemand({ titles: 3, rate: 1 / 10, duration: 7200 });
  const rejected = (steps, batching) => {
    const titles = videos.map((video) => fitEnvelope(video, { steps, method: 'greedy' }));
    const result = simulateAdmission(titles, demand, { bitsPerSecond: 155e6, wait: 80, batching });
    const load = new Float64Array(25 * 7280 + 40_000);
    for (const { video, startFrame } of result.streams) {
      videos[video].frames.bits.forEach((bits, frame) => (load[startFrame + frame] += bits));
    }
    expect(25 * load.reduce((peak, bits) => Math.max(peak, bits))).toBeLessThanOrEqual(
      result.peakBitsPerSecond,
    );
    expect(result.peakBitsPerSecond).toBeLessThanOrEqual(155e6);
    return result.rejected;
  };
  expect(rejected(1000, true)).toBeLessThan(rejected(1, true));
  expect(rejected(1000, true)).toBeLessThan(rejected(1000, false));
});
