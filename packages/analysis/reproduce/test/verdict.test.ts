import { expect, it } from 'vitest';
import { formatClaim } from '../src/format.js';
import { judge } from '../src/verdict.js';

it.each([
  ['exactly', 7, [7], [7.001, 6]],
  ['exactly', 0, [0], [1e-12]],
  ['matches', 100, [95, 105], [94.9, 105.1]],
  ['about', 100, [90, 110], [89.9, 110.1]],
  ['at-least', 1, [1, Infinity], [0.999]],
  ['at-most', 1, [1, 0], [1.001, Infinity]],
  ['no-worse', 1, [0.5, 1.02], [1.021]],
  ['above', 1, [1.001], [1, 1 + 1e-12]],
  ['below', 1, [0.999], [1, 1 - 1e-12]],
  ['between', [1, 1.5], [1, 1.5], [0.99, 1.51]],
])('%s %j turns at its stated tolerance', (test, published, inside, outside) => {
  for (const measured of inside) expect(judge(test, published, measured)).toBe('holds');
  for (const measured of outside) expect(judge(test, published, measured)).toBe('differs');
});

it('holds a row to every entry, and to its length', () => {
  expect(judge('exactly', [3, 7, 18], [3, 7, 18])).toBe('holds');
  expect(judge('exactly', [3, 7, 18], [3, 7, 17])).toBe('differs');
  expect(judge('exactly', [3, 7, 18], [3, 7])).toBe('differs');
  expect(judge('between', [1, 1.5], [1.2, 1.6])).toBe('differs');
});

it('gives no verdict on other traces, even where they agree, or on what is undefined', () => {
  expect(judge('other-traces', 7e6, 7e6)).toBe('no-data');
  expect(judge('below', 1, 0 / 0)).toBe('no-data');
  expect(judge('exactly', 1, [])).toBe('no-data');
});

it.each([
  [{ test: 'about', published: 600, measured: 687, unit: 'duration' }, '10 min (±10%)', '11.4 min'],
  [{ test: 'between', published: [1, 1.5], measured: [0.5, 2], unit: 'share' }, '100% to 150%', '50%, 200%'],
  [{ test: 'below', published: 1, measured: 1.002, unit: 'times' }, 'below 1×', '1.002×'],
  [{ test: 'below', published: 1, measured: 0.9998, unit: 'times' }, 'below 1×', '0.9998×'],
  [{ test: 'other-traces', published: 7e6, measured: NaN, unit: 'bitRate' }, '7 Mb/s', 'none'],
  [{ test: 'exactly', published: 2178309, measured: 3524576 }, '2178309', '3524576'],
])('writes %j with its test', (claim, published, measured) => {
  expect(formatClaim(claim)).toEqual({ published, measured });
});
