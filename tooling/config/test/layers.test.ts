import { readdirSync } from 'node:fs';
import { Linter } from 'eslint';
import { expect, it } from 'vitest';
import { layerRules } from '../layers.js';

const complaints = (path, code) =>
  new Linter().verify(code, layerRules, `packages/${path}/a.js`).filter(({ ruleId }) => ruleId).length;

it.each([
  ['foundation/model/src', '@rondocast/core', 0],
  ['foundation/core/src', '@rondocast/model', 1],
  ['foundation/verifier/src', '@rondocast/protocol-swab', 1],
  ['analysis/simulator/src', '@rondocast/protocol-swab', 1],
  ['delivery/server/src', '@rondocast/registry', 1],
  ['protocols/auto/src', '@rondocast/protocol-cbhd', 0],
  ['protocols/auto/src', '@rondocast/simulator', 1],
  ['analysis/planner/src', '@rondocast/flute', 1],
  ['delivery/flute/src', '@rondocast/model', 1],
  ['delivery/server/src', '@rondocast/flute', 0],
  ['delivery/wire/src', 'node:dgram', 0],
  ['delivery/wire/src/messages', 'node:dgram', 1],
  ['inputs/trace/src', 'node:fs', 1],
  ['inputs/trace/src', '@rondocast/text/node', 1],
  ['inputs/trace/src/node', 'node:fs', 0],
])('judges %s importing %s', (path, imported, count) => {
  expect(complaints(path, `import '${imported}';`)).toBe(count);
});

it('keeps clocks and unseeded randomness out of the portable layers', () => {
  expect(complaints('protocols/swab/src', 'Math.random(); Date.now();')).toBe(2);
});

it('gives every package a layer', () => {
  const within = (folder) => readdirSync(new URL(`../../../packages/${folder}`, import.meta.url));
  const names = within('.').flatMap((group) => within(group).map((name) => `${group}/${name}`));
  expect(names.filter((name) => complaints(`${name}/src`, "import '@rondocast/cli';") === 0)).toEqual([]);
});
