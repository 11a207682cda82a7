import { copyFile, mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inScratchFolder } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { catalogText, parseCatalog } from '../../src/index.js';
import { readCatalogFile, writeCatalogFile } from '../../src/node/index.js';

const saved = fileURLToPath(new URL('../fixtures/catalog-1.json', import.meta.url));

test('a file of version 1 opens, and is written back the same', async () => {
  const text = await readFile(saved, 'utf8');
  const catalog = parseCatalog(text);
  expect(catalog.link).toBe(100e6);
  expect(catalog.titles[0]).toEqual({
    name: 'metropolis',
    path: 'films/metropolis.mp4',
    length: 7200,
    bitsPerSecond: 4e6,
    requestRate: 0.05,
    protocol: 'cbhd',
    options: { channels: 5 },
    limits: { wait: 300 },
  });
  expect(catalogText(catalog)).toBe(text);
});

test('paths are relative to wherever the file is saved', () =>
  inScratchFolder(async (folder) => {
    await copyFile(saved, join(folder, 'plan.json'));
    await mkdir(join(folder, 'plans'));
    const catalog = await readCatalogFile(join(folder, 'plan.json'));
    expect(catalog.titles[0].path).toBe(join(folder, 'films/metropolis.mp4'));
    await writeCatalogFile(join(folder, 'plans/copy.json'), catalog);
    expect(await readFile(join(folder, 'plans/copy.json'), 'utf8')).toContain('"../films/metropolis.mp4"');
    expect(await readCatalogFile(join(folder, 'plans/copy.json'))).toEqual(catalog);
  }));

test.each([
  ['rondo.catalog/1', 'rondo.catalog/2', 'line 2: format: this version reads "rondo.catalog/1"'],
  ['"drill"', '"metropolis"', 'line 6: titles: two are named "metropolis"'],
  ['"wait":0', '"wait":-1', 'line 6: wait: must be a number of seconds from 0'],
  ['"protocol":"cbhd",', '', 'line 5: titles: each needs a name and a protocol'],
  ['"format": "rondo.catalog/1",', '', 'not a planned catalogue'],
])('%s changed to %s is refused', async (from, to, message) => {
  const text = (await readFile(saved, 'utf8')).replace(from, to);
  expect(() => parseCatalog(text, 'plan.json')).toThrow(message);
});
