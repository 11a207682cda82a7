import {
  combinePlans,
  constantRateVideo,
  createPlan,
  defineProtocol,
  variableRateVideo,
} from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { simulate } from '@rondocast/simulator';
import { poissonDemand } from '@rondocast/workload';
import { describe, expect, test } from 'vitest';
import { randomDemand } from '../../src/catalog/demand.js';
import { shortestSegmentOf } from '../../src/catalog/title.js';
import { catalogText, parseCatalog, planCatalog } from '../../src/index.js';

const only = (...names) => names.map((name) => findProtocol(name));
const title = (name, length, perHour, bitRate = 4e6) => ({
  name,
  video: constantRateVideo(length, bitRate),
  requestRate: perHour / 3600,
});
const titles = [title('hit', 1800, 400, 6e6), title('fair', 1200, 12), title('rare', 2400, 1, 2e6)];
const base = { titles, protocols: only('fpb', 'patching'), duration: 4 * 3600 };

describe('at a given wait', () => {
  const plan = planCatalog({ ...base, limits: { wait: 30 } });

  test('the choice is as good as the best of all assignments', () => {
    const demand = randomDemand(titles, { seed: 1, duration: base.duration });
    const ways = [
      ['fpb', {}],
      ['fpb', { onDemand: true }],
      ['patching', {}],
    ];
    // Titles do not affect each other, so the best assignment has the best way for each.
    const costs = ways.map(([name, options]) => {
      const plans = titles.map(({ video, requestRate }) =>
        createPlan(findProtocol(name), { video, requestRate, options, limits: { wait: 30 } }),
      );
      return simulate(combinePlans(plans), demand, { verifyEffort: 0 }).titles.map(
        (one) => one.meanBitsPerSecond,
      );
    });
    const best = titles.reduce((sum, _, index) => sum + Math.min(...costs.map((way) => way[index])), 0);
    const bestSingle = Math.min(...costs.map((way) => way.reduce((a, b) => a + b)));
    expect(plan.meanBitsPerSecond).toBeLessThan(1.01 * best);
    expect(plan.singles[0].meanBitsPerSecond / bestSingle).toBeCloseTo(1, 6);
    expect(plan.saving).toBeCloseTo(1 - plan.meanBitsPerSecond / bestSingle, 6);
    expect(plan.saving).toBeGreaterThan(0.02);
  });

  test('the saved file gives the figures that were reported, and no viewer stalls', () => {
    const plans = parseCatalog(catalogText(plan.catalog)).titles.map((saved) => {
      const video = constantRateVideo(saved.length, saved.bitsPerSecond);
      return createPlan(findProtocol(saved.protocol), {
        ...saved,
        video,
        shortestSegment: shortestSegmentOf(video),
      });
    });
    const result = simulate(combinePlans(plans), randomDemand(titles, { seed: 1, duration: base.duration }), {
      verify: 'all',
    });
    expect(result.faults).toEqual([]);
    expect(result.maxWait).toBeLessThanOrEqual(30 + 1e-6);
    expect(result.meanBitsPerSecond).toBe(plan.meanBitsPerSecond);
    expect(result.peakBitsPerSecond).toBe(plan.peakBitsPerSecond);
  });

  test('a link that is too small is reported, with what is needed', () => {
    const tight = planCatalog({ ...base, limits: { wait: 30 }, link: 50e6 });
    expect(tight).toMatchObject({ fits: false, aim: 'peak', room: 37.5e6 });
    expect(planCatalog({ ...base, limits: { wait: 30 }, link: tight.neededBitsPerSecond }).fits).toBe(true);
  });
});

test('on a link, the wait found fits and the next shorter one does not', () => {
  const request = { ...base, link: 70e6, reserve: 0 };
  const plan = planCatalog(request);
  expect(plan.fits).toBe(true);
  expect(plan.peakBitsPerSecond).toBeLessThanOrEqual(70e6);
  const shorter = { 30: 20, 45: 30, 60: 45, 90: 60, 120: 90, 180: 120 }[plan.wait];
  expect(shorter).toBeDefined();
  expect(planCatalog({ ...request, limits: { wait: shorter } }).fits).toBe(false);
});

test('a popular title is broadcast and a rare one is served on demand', () => {
  const plan = planCatalog({ ...base, protocols: only('cca', 'patching'), limits: { wait: 30 } });
  expect(plan.titles.map(({ broadcast }) => broadcast)).toEqual([true, false, false]);
  expect(plan.worstBitsPerSecond).toBeNull();
});

test('auto is always simulated beside the plan', () => {
  const plan = planCatalog({
    ...base,
    titles: titles.slice(1),
    protocols: only('auto', 'patching'),
    limits: { wait: 60 },
  });
  expect(plan.singles.map(({ protocol }) => protocol)).toContain('auto');
  expect(plan.saving).toBeGreaterThanOrEqual(0);
});

test('protocols that a server cannot run are left out', () => {
  expect(() => planCatalog({ ...base, protocols: only('piggyback', 'alb') })).toThrow(/no protocol serves/);
});

test('a protocol whose viewers stall does not fit', () => {
  const mute = defineProtocol({
    name: 'mute',
    summary: 'Promises everything and sends nothing',
    options: {},
    design: () => ({
      options: {},
      guarantees: { wait: 0 },
      createScheduler: (output) => ({
        request: ({ viewer, time }) => output.admit(viewer, { play: time, listens: [] }),
        advance() {},
      }),
    }),
  });
  const plan = planCatalog({ ...base, protocols: [mute], link: 1e9, limits: { wait: 0 } });
  expect(plan.fits).toBe(false);
  expect(plan.stalls).toBeGreaterThan(0);
});

test('a log is replayed, and a title that nobody asked for costs nothing', () => {
  const log = { ...poissonDemand({ rate: 0.01, duration: 3600 }), rates: [0.01, 0, 0], steady: false };
  const plan = planCatalog({ ...base, log, limits: { wait: 30 } });
  expect(plan.viewers).toBe([...log.arrivals].length);
  expect(plan.titles.slice(1).map(({ meanBitsPerSecond }) => meanBitsPerSecond)).toEqual([0, 0]);
});

test('one large frame does not set the peak, since a server paces it', () => {
  const bits = Array.from({ length: 25 * 600 }, (_, frame) => (frame % 50 === 0 ? 1_020_000 : 20_000));
  const film = { name: 'film', video: variableRateVideo(bits, 25), requestRate: 1 / 3600 };
  const log = { arrivals: [{ time: 0, title: 0 }], duration: 1, rates: [1 / 3600], steady: false };
  const plan = planCatalog({ titles: [film], log, protocols: only('patching'), limits: { wait: 0 } });
  expect(plan.peakBitsPerSecond).toBeCloseTo(1e6, 0);
});
