import { constantRateVideo, variableRateVideo } from '@rondocast/model';
import { syntheticFilm } from '@rondocast/trace';
import { expect, it } from 'vitest';
import { chooseHotSet } from '../../src/thesis/hot-set.js';

const film = (name, seed, options) => ({
  name,
  video: syntheticFilm({ frames: 1200, seed, bitsPerSecond: 1e6 + 1e4 * seed, ...options }),
});
const names = ({ titles }) => titles.map(({ name }) => name);

it('keeps long traces of the commonest frame rate, each film once, and says what it left out', () => {
  const original = film('original', 1);
  const reordered = {
    name: 'reordered',
    video: variableRateVideo(original.video.frames.bits.toReversed(), 25),
  };
  const chosen = chooseHotSet([
    film('thirty', 2, { fps: 30 }),
    reordered,
    original,
    film('clip', 3, { frames: 999 }),
    { name: 'steady', video: constantRateVideo(600) },
    film('other', 4),
  ]);
  expect(names(chosen)).toEqual(['original', 'other']);
  expect(chosen.notices).toEqual([
    'Left out clip, steady: fewer than 1000 frames.',
    'Left out thirty: not at 25 frames a second, as most are.',
    'Left out reordered: the same frames as another trace.',
  ]);
});

it('takes the first ten', () => {
  const chosen = chooseHotSet(Array.from({ length: 12 }, (_, index) => film(`film ${index}`, index)));
  expect(chosen.titles).toHaveLength(10);
  expect(chosen.notices).toEqual(['Left out film 10, film 11: the thesis has only 10 titles.']);
});

it.each([
  [25, 40_000],
  [50, 40_000],
  [10, 16_000],
])('cuts a film of %i frames a second to %i frames', (fps, frames) => {
  const { titles } = chooseHotSet([film('long', 1, { frames: 50_000, fps })]);
  expect(titles[0].video.frames.bits).toHaveLength(frames);
});

it('refuses when nothing is left', () => {
  expect(() => chooseHotSet([film('clip', 1, { frames: 10 })])).toThrow(/a trace of 1000 frames or more/);
});
