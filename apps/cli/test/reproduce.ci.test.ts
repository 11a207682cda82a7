import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publicData, repositoryRoot, runRondo } from '@rondocast/testing';
import { expect, it } from 'vitest';

const cellsOf = (markdown) =>
  markdown
    .split('\n')
    .filter((line) => /^\| [a-z]+-[\w.]+ +\|/.test(line))
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );

const page = readFileSync(join(repositoryRoot, 'docs/reproduction.md'), 'utf8');
const documented = cellsOf(page);
const onPublicTraces = (...args) => runRondo(['reproduce', '--traces', publicData('traces'), ...args]);

it('runs everything quickly on the hot set, with a claim for each row of the docs', () => {
  const { claims, traces } = JSON.parse(onPublicTraces('--quick', '--json').stdout);
  expect(traces.titles).toHaveLength(10);
  for (const title of traces.titles) expect(title).toMatch(/^(Verbose_|mm2019-)/);
  expect(claims.map(({ figure }) => figure)).toEqual(documented.map(([figure]) => figure));
  for (const { measured, claim } of claims) expect([measured].flat(), claim).not.toContain(null);
});

it('counts in the docs what their table holds', () => {
  const count = (cell) => documented.filter((row) => row.includes(cell)).length;
  expect(page).toContain(
    `Of ${documented.length} claims, ${count('holds')} hold, ${count('differs')} differ and ${count('no-data')} have no data. ` +
      `Of those that hold, ${count('True by construction')} are true by construction.`,
  );
});

it('gives the documented rows for the figures that are cheap in full', () => {
  const rows = cellsOf(
    onPublicTraces('swab-8', 'swab-10', 'envelope-2.7', 'taf-3.7', 'llbe', '--markdown').stdout,
  );
  const figures = new Set(rows.map(([figure]) => figure));
  expect(figures.size).toBe(11);
  expect(rows).toEqual(documented.filter(([figure]) => figures.has(figure)));
});
