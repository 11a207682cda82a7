import { figureChart } from '@rondocast/charts';
import { chartSvg } from '@rondocast/charts/node';
import { InputError } from '@rondocast/model';
import { syntheticFilm } from '@rondocast/trace';
import { expect, it } from 'vitest';
import { findFigures, reproduce } from '../src/index.js';

const names = (...wanted) => findFigures(wanted).map(({ name }) => name);
const quickly = (figures, options) => reproduce({ figures, quick: true, ...options });
const claimOf = ({ claims }, words) => claims.find(({ claim }) => claim.includes(words));

it('has every figure under its own name and its prefix', () => {
  const numbers = {
    swab: '7 8 9 10 11',
    cbhd: '4 5 delay',
    patching: 'example 5 6 7',
    alb: '18 19 20 22 23 24 25 26',
    envelope: '2.5 2.7 2.8 2.10 2.11 2.12 2.13 2.14 2.15 2.16 2.17 2.18',
    taf: '3.4 3.6 3.7 3.8 3.9 3.10 3.11',
    llbe: '4.4 4.5 4.6 4.7 4.8 4.9 4.10',
  };
  for (const [prefix, list] of Object.entries(numbers))
    expect(names(prefix)).toEqual(list.split(' ').map((number) => `${prefix}-${number}`));
  for (const name of names()) expect(names(name)).toEqual([name]);
  expect(names('thesis')).toEqual(names('llbe', 'taf', 'envelope'));
  expect(names('SWAB-8', 'swab-7', 'swab-8')).toEqual(['swab-7', 'swab-8']);
});

it('names the choices for a figure that it lacks', () => {
  expect(() => names('alb-21')).toThrow(/"alb-21": choose from alb-18, alb-19/);
  expect(() => names('envelope-2.1')).toThrow(InputError);
  expect(() => names('pyramid')).toThrow(
    /choose from swab, cbhd, patching, alb, envelope, taf, llbe, thesis/,
  );
});

it('finds what can be worked out by hand', () => {
  const result = quickly(['patching-example', 'swab-7', 'swab-8', 'taf-3.4']);
  const sent = result.claims.filter(({ figure }) => figure === 'patching-example');
  expect(sent.map(({ measured, verdict }) => [measured, verdict])).toEqual([
    [30 + (29 * 30) / 2, 'holds'],
    [60 + (15 * 16) / 2 + (13 * 14) / 2, 'holds'],
    [5 * (30 + 15), 'holds'],
  ]);
  expect(claimOf(result, '30 channels')).toMatchObject({
    published: 2_178_309,
    measured: 3_524_576,
    verdict: 'differs',
  });
  // On three channels GDB3 holds 7 slots to FPB's 6.
  expect(claimOf(result, 'fewest channels')).toMatchObject({
    measured: expect.closeTo(7 / 6),
    verdict: 'differs',
  });
  expect(claimOf(result, 'Series in all')).toMatchObject({ measured: [36, 5], verdict: 'holds' });
  expect(result).toMatchObject({ traces: undefined, notices: [] });
});

it('gives a figure the same alone as in company, and another with another seed', () => {
  const last = ({ figures }) => figures.at(-1);
  const alone = last(quickly(['alb-26']));
  expect(last(quickly(['patching-example', 'alb-23', 'alb-26']))).toEqual(alone);
  expect(last(quickly(['alb-26'], { seed: 2 }))).not.toEqual(alone);
});

it('says so when its traces are synthetic, and judges no size on them', () => {
  const result = quickly(['llbe-4.4']);
  expect(result.traces.synthetic).toBe(true);
  expect(result.notices).toEqual([expect.stringContaining('synthetic')]);
  expect(result.figures[0].chart.subtitle).toContain('synthetic');
  expect(claimOf(result, 'The bandwidth with one channel')).toMatchObject({
    verdict: 'no-data',
    basis: 'formula',
  });
});

it('draws the figures of the thesis from a single trace', () => {
  const traces = [{ name: '<clip>', video: syntheticFilm({ frames: 40_000, bitsPerSecond: 1e5 }) }];
  const figures = ['envelope-2.5', 'envelope-2.7', 'envelope-2.17', 'taf', 'llbe'];
  const result = quickly(figures, { traces });
  expect(result.traces).toEqual({ synthetic: false, titles: ['<clip>'] });
  expect(new Set(result.claims.map(({ figure }) => figure))).toEqual(new Set(names(...figures)));
  for (const { chart } of result.figures)
    expect(chartSvg(figureChart(chart))).not.toMatch(/NaN|undefined|<clip>/);
  // So light a load is never refused, which neither bears out a ranking nor tells against it.
  expect(claimOf(result, 'rule refuses more').verdict).toBe('no-data');
  expect(claimOf(result, 'LLBE loses nothing')).toMatchObject({ verdict: 'holds', byConstruction: true });
  expect(claimOf(result, 'TAF loses less than VBR-B').byConstruction).toBe(false);
  for (const words of ['A smaller buffer', 'The fourth series', 'much the same rate', 'a steady factor'])
    expect(claimOf(result, words)).toMatchObject({ verdict: 'no-data', note: expect.any(String) });
});

it("finds the ALB paper's crossover: tapping is ahead for a small audience, and ALB for a large one", () => {
  const result = reproduce({ figures: ['alb-23'] });
  expect(claimOf(result, 'Under 15').measured).toBeCloseTo(1.007, 2);
  expect(claimOf(result, 'it beats stream tapping').measured).toBeCloseTo(0.998, 2);
});
