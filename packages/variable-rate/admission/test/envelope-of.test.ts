import { variableRateVideo } from '@rondocast/model';
import { expect, it } from 'vitest';
import { envelopeOf, fitDBind, fitFrameTypes } from '../src/index.js';

const video = variableRateVideo([10, 10, 10, 10, 90, 10, 10, 10], 10, Uint8Array.of(1, 0, 0, 0, 1, 0, 0, 0));

// Each frame of delay holds the peak for one more frame on either side, which wastes 2 × 80 bits.
it.each([
  [0, 0],
  [0.01, 160],
  [0.1, 160],
  [0.11, 320],
])('rounds a delay of %d s up to whole frames', (delay, wasteBits) => {
  expect(envelopeOf(video, { method: 'exact', steps: 3, delay }).wasteBits).toBe(wasteBits);
});

it('smooths before it fits', () => {
  // The two groups become 10 and 30 bits a frame, so one step wastes 20 bits on each of four frames.
  expect(envelopeOf(video, { method: 'greedy', steps: 1, smooth: 4 }).wasteBits).toBe(80);
});

it('gives the older models the options in their own terms', () => {
  expect(envelopeOf(video, { method: 'd-bind', steps: 2, smooth: 4 })).toEqual(
    fitDBind(video, { pairs: 2, queueFrames: 4 }),
  );
  expect(envelopeOf(video, { method: 'frame-type', steps: 2, delay: 0.1 })).toEqual(
    fitFrameTypes(video, { windows: 2, delayFrames: 1 }),
  );
});
