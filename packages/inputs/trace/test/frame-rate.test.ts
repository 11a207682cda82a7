import fc from 'fast-check';
import { expect, it } from 'vitest';
import { frameClock } from '../src/index.js';

const clockOf = (count, time) => frameClock(Float64Array.from({ length: count }, (_, frame) => time(frame)));

it('finds a usual rate from times rounded to milliseconds, in coding order, cut anywhere', () => {
  const rates = fc.constantFrom(24000 / 1001, 24, 25, 30000 / 1001, 30, 50, 60000 / 1001, 60);
  fc.assert(
    fc.property(rates, fc.integer({ min: 200, max: 999 }), (fps, count) => {
      const place = (frame) => (frame === 0 ? 0 : frame % 4 === 1 ? frame + 3 : frame - 1);
      expect(clockOf(count, (frame) => Math.round((1000 * place(frame)) / fps) / 1000)).toEqual({ fps });
    }),
  );
});

it('keeps an unusual rate', () => {
  expect(clockOf(100, (frame) => frame / 17.3)).toEqual({ fps: 17.3 });
});

it('closes a splice, and says so', () => {
  expect(clockOf(500, (frame) => frame / 25 + (frame > 250 ? 600 : 0))).toEqual({
    fps: 25,
    notice: expect.stringContaining('gaps'),
  });
});

it('gives a varying rate its mean, and says so', () => {
  const clock = clockOf(201, (frame) => (frame <= 100 ? frame / 60 : 100 / 60 + (frame - 100) / 20));
  expect(clock).toEqual({ fps: 30, notice: expect.stringContaining('varies') });
});

it('counts frames when the clock has only whole seconds', () => {
  expect(clockOf(250, (frame) => Math.floor(frame / 25))).toEqual({ fps: 25 });
});

it('finds nothing in times that stand still', () => {
  expect(clockOf(9, () => 3)).toBeUndefined();
});
