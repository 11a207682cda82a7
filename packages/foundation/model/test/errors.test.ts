import { expect, it } from 'vitest';
import { InputError, UnfitError } from '../src/index.js';

it('puts the place in front of the cause', () => {
  expect(new InputError('no size', { file: 'a.csv', line: 3 }).message).toBe('a.csv, line 3: no size');
});

it("recognises errors from a plugin's own copy of the classes, without confusing subclasses", () => {
  class Special extends InputError {}
  const foreign = Object.assign(new Error('x'), { name: 'UnfitError' });
  expect([foreign instanceof UnfitError, foreign instanceof InputError]).toEqual([true, false]);
  expect([new Special('x') instanceof InputError, new InputError('x') instanceof Special]).toEqual([
    true,
    false,
  ]);
});
