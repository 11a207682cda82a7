import { existsSync, statSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseCatalog } from '@rondocast/planner';
import { inScratchFolder, repositoryRoot, runRondo } from '@rondocast/testing';
import { expect, test } from 'vitest';

const QUICK = ['--only', 'cca,patching', '--for', '6h'];
const example = (name) => join(repositoryRoot, 'examples', name);

test('the example fits its link, with the popular title broadcast and the rare one on demand', () => {
  const { code, stdout } = runRondo(['catalog', example('catalog.yaml'), ...QUICK, '--json']);
  const plan = JSON.parse(stdout);
  expect(code).toBe(0);
  expect(plan.meanBitsPerSecond).toBeLessThan(plan.peakBitsPerSecond);
  expect(plan.peakBitsPerSecond).toBeLessThanOrEqual(0.75 * 160e6 + 1);
  expect([plan.titles[0].broadcast, plan.titles[6].broadcast]).toEqual([true, false]);
});

test('a plan that does not fit exits with 1 and is not saved', () =>
  inScratchFolder((cwd) => {
    const flags = ['--rate', '120/h', '--link', '20Mb/s', '--wait', '1min', '--output', 'plan.json'];
    const { code, stdout } = runRondo(['catalog', example('catalog.csv'), ...QUICK, ...flags], { cwd });
    expect(stdout).toMatch(/It does not fit: at a wait of 60 s it needs a link of \d+ Mb\/s/);
    expect(code).toBe(1);
    expect(existsSync(join(cwd, 'plan.json'))).toBe(false);
  }));

test('files and a log give a saved plan, a CSV and charts', () =>
  inScratchFolder(async (cwd) => {
    await mkdir(join(cwd, 'films'));
    await writeFile(join(cwd, 'films/one.txt'), `bytes\n${'5000\n'.repeat(7500)}`);
    await writeFile(join(cwd, 'films/list.csv'), 'title,file,length\n=one,one.txt,\ntwo,,10min\n');
    await writeFile(join(cwd, 'log.csv'), 'time,title\n0,=one\n50,two\n70,=one\n900,=one\n');
    const flags = [
      '--requests',
      'log.csv',
      '--wait',
      '0',
      '--output',
      'plan.json',
      '--csv',
      '--plot',
      'plan.svg',
    ];
    const { code, stdout } = runRondo(['catalog', 'films/list.csv', ...QUICK, ...flags], { cwd });
    expect(code).toBe(0);
    expect(stdout).toContain("\n'=one,");
    expect(parseCatalog(await readFile(join(cwd, 'plan.json'), 'utf8')).titles).toMatchObject([
      { name: '=one', path: 'films/one.txt', length: 300, protocol: 'patching', limits: { wait: 0 } },
      { name: 'two', length: 600 },
    ]);
    expect(await readFile(join(cwd, 'plan.svg'), 'utf8')).toContain('patching (on demand)');
  }));

test('a media file counts whole, with its sound', () => {
  const film = join(repositoryRoot, 'packages/delivery/server/assets/sample.mp4');
  const { stdout } = runRondo(['catalog', '-', ...QUICK, '--json'], { input: JSON.stringify([film]) });
  const [{ name, length, bitsPerSecond }] = JSON.parse(stdout).titles;
  expect(name).toBe('sample');
  expect((length * bitsPerSecond) / 8).toBeCloseTo(statSync(film).size, 0);
});
