import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { ALONE, SLOWEST } from '../vitest.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const within = (folder) => readdirSync(join(root, folder)).map((name) => join(folder, name));
const packages = [...within('packages').flatMap(within), ...within('apps')];
const testsOf = (folder) =>
  (existsSync(join(root, folder, 'test')) ? readdirSync(join(root, folder, 'test'), { recursive: true }) : [])
    .filter((file) => file.endsWith('.test.ts'))
    .map((file) => join(folder, 'test', file));

it('puts every test file in exactly one project, and CI runs every project', () => {
  const list = ['node_modules/vitest/vitest.mjs', 'list', '--filesOnly', '--json'];
  const listed = JSON.parse(execFileSync(process.execPath, list, { cwd: root, encoding: 'utf8' }));
  const files = listed.map(({ file }) => relative(root, file));
  expect(files.toSorted()).toEqual([...packages, ...within('tooling')].flatMap(testsOf).sort());
  expect(files).toEqual(expect.arrayContaining([...ALONE, ...SLOWEST]));

  const run = [...readFileSync(join(root, '.ci/run'), 'utf8').matchAll(/^step .* project (\S+)$/gm)];
  expect(new Set(listed.map(({ projectName }) => projectName))).toEqual(
    new Set(['unit', ...run.map(([, name]) => name)]),
  );
});

it('gives every package the scripts that "npm run check" runs', () => {
  for (const folder of packages) {
    const { scripts } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
    const hasUnitTests = testsOf(folder).some((file) => !file.endsWith('.ci.test.ts'));
    expect(Object.keys(scripts), folder).toEqual(expect.arrayContaining(['lint', 'typecheck']));
    if (hasUnitTests) expect(scripts.test?.split(' ').at(-1)).toBe(`${folder}/`);
  }
});
