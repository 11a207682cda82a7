import { option } from '@rondocast/model';
import { expect, it } from 'vitest';
import { parseSettings } from '../src/index.js';

const waitOf = (text) => parseSettings(text, 'a').fields(['seed', 'wait']).wait.read(option.duration(''));

it.each(['seed: 1\nwait: 2min', '{\n"seed": 1, "wait": 120 }', '{ "wait": "2min", // a remark\n}'])(
  'reads %j',
  (text) => {
    expect(waitOf(text)).toBe(120);
  },
);

it.each([
  ['seed: 1\nwait: soon', /^a, line 2: .*soon/],
  ['{\n"seed": 1,\n"wait": "soon" }', /^a, line 3: .*soon/],
  ['seed: 1\n\nwiat: 2min', /^a, line 3: .*wiat/],
])('names the line that is wrong in %j', (text, message) => {
  expect(() => waitOf(text)).toThrow(message);
});
