import { bitsBefore } from '@rondocast/model';
import { expect, test } from 'vitest';
import { Layout } from '../src/index.js';

const part = (start: number, end: number, ...sizes: number[]) => ({
  start,
  end,
  files: sizes.map((bytes, track) => ({
    track,
    container: 'ts' as const,
    duration: end - start,
    bytes,
    sha256: '',
  })),
});

// The encoder paused from 6 s to 9 s.
const layout = new Layout([part(0, 2, 100, 20), part(2, 6, 400), part(9, 10, 300)]);

test('media time maps evenly onto the bytes of each part, and a gap has none', () => {
  const positions = [-1, 0, 1, 2, 5, 6, 8, 9, 9.5, 10, Infinity];
  expect(positions.map((position) => layout.offsetAt(position))).toEqual([
    0, 0, 60, 120, 420, 520, 520, 520, 670, 820, 820,
  ]);
  expect(layout).toMatchObject({ bytes: 820, length: 10, longestPart: 4, peakBitsPerSecond: 2400 });
});

test('a range of bytes names its files', () => {
  const indexes = (start: number, end: number) => layout.filesIn(start, end).map(({ index }) => index);
  expect([indexes(0, 100), indexes(99, 121), indexes(520, 9999)]).toEqual([[0], [0, 1, 2], [3]]);
});

test('protocols see the same sizes', () => {
  const video = layout.toVideo();
  for (const position of [1, 5, 8, 10])
    expect(bitsBefore(video, position)).toBeCloseTo(8 * layout.offsetAt(position));
});

test('parts that overlap are refused', () => {
  expect(() => new Layout([part(0, 2, 1), part(1, 3, 1)])).toThrow('part 2 of the title is out of order');
});
