import { expect, it } from 'vitest';
import { bitRateProfile, describeVideo, syntheticFilm } from '../src/index.js';

const film = syntheticFilm();

it('is an hour at 4 Mb/s, in whole bytes, with a key frame every 12', () => {
  expect(describeVideo(film)).toMatchObject({ length: 3600, fps: 25, gop: { usual: 12, longest: 12 } });
  expect(film.bitsPerSecond / 4e6).toBeCloseTo(1, 5);
  expect(film.frames.bits.every((bits) => bits > 0 && bits % 8 === 0)).toBe(true);
});

it('has large I frames, smaller P frames and still smaller B frames', () => {
  const [i, p, b] = [0, 4, 5].map((place) =>
    film.frames.bits.filter((_, frame) => frame % 12 === place).reduce((sum, bits) => sum + bits),
  );
  expect(Math.min(i / p, p / b)).toBeGreaterThan(1.5);
});

it('has calm and busy minutes', () => {
  const minutes = bitRateProfile(film, 60);
  expect(Math.max(...minutes) / Math.min(...minutes)).toBeGreaterThan(2);
});

it('depends on the seed alone', () => {
  const short = (seed) => syntheticFilm({ frames: 100, seed });
  expect(short(2)).toEqual(short(2));
  expect(short(2)).not.toEqual(short(3));
});
