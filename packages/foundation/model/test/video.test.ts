import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  bitsBefore,
  firstFrames,
  playTime,
  positionAt,
  positionAtBits,
  slotOf,
  variableRateVideo,
} from '../src/index.js';

const video = variableRateVideo([80, 0, 0, 40, 120], 2);

it('counts the bits before a position, within a frame too', () => {
  expect([-1, 0.25, 1, 1.75, 2.5, 9].map((position) => bitsBefore(video, position))).toEqual([
    0, 40, 80, 100, 240, 240,
  ]);
  expect(firstFrames(video, 2)).toMatchObject({ length: 1, bitsPerSecond: 80 });
});

it('inverts that count, taking the first position where frames are empty', () => {
  expect(positionAtBits(video, 80)).toBe(0.5);
  fc.assert(
    fc.property(fc.nat(240), (bits) => {
      expect(bitsBefore(video, positionAtBits(video, bits))).toBeCloseTo(bits, 9);
    }),
  );
});

it('refuses frames that are no sizes', () => {
  expect(() => variableRateVideo([1, NaN], 25)).toThrow('frame 2 must have a size from 0');
  expect(() => variableRateVideo([], 25)).toThrow('at least one frame');
});

it('paces a transmission by media or by bits', () => {
  const transmission = { channel: 0, start: 10, end: 20, from: 0, to: 2.5 };
  expect(positionAt(transmission, video, 15)).toBe(1.25);
  expect(positionAt({ ...transmission, constantBitRate: true }, video, 15)).toBe(2);
});

it('follows changes of play speed', () => {
  const speeds = [
    { at: 20, speed: 2 },
    { at: 25, speed: 0.5 },
  ];
  expect([5, 14, 21].map((position) => playTime({ play: 10, speeds }, position))).toEqual([15, 22, 27]);
});

it('puts a rounded boundary in the slot that it opens', () => {
  const slot = 7200 / 127;
  for (let index = 0; index < 5000; index++) expect(slotOf(index * slot, slot)).toBe(index);
});
