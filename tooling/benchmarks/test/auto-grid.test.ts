import { expect, it } from 'vitest';
import { contest, excess, savedByTightening } from '../src/grid/contest.js';
import { gridSettings, nameOf } from '../src/grid/settings.js';

it('finds auto within 3% of every rival, and no cheaper under a tighter limit, on a sample of the grid', () => {
  const outcomes = [...contest(gridSettings(24).filter((_, index) => index % 5 === 0))];
  expect(outcomes.filter(({ rival }) => rival).length).toBeGreaterThan(10);
  const misses = outcomes.filter((outcome) => excess(outcome) > 3 || savedByTightening(outcome) > 3);
  expect(misses.map(({ setting }) => nameOf(setting))).toEqual([]);
});
