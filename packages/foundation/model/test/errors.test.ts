import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { InputError, tooManySegments, UnfitError } from '../src/index.js';
import { fileError } from '../src/node/index.js';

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

it('gives each kind of fault its code', async () => {
  const missing = await readFile(new URL('absent', import.meta.url)).catch((error) =>
    fileError(error, 'absent'),
  );
  const denied = fileError({ code: 'EACCES' }, 'locked');
  const errors = [missing, denied, tooManySegments(), new InputError('--segments must be a number')];
  expect(errors.map(({ code }) => code)).toEqual([
    'not-found',
    'permission-denied',
    'too-many-segments',
    'invalid',
  ]);
});
