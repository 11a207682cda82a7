import { demandAt, UnfitError } from '@rondocast/model';
import { poissonDemand } from '@rondocast/workload';
import { describe, expect, it } from 'vitest';
import { FILM, planOf, record, soundRun, WAIT } from './helpers.js';

it.each([
  ['calendar', { wait: 60 }],
  ['calendar', { wait: 60, clientChannels: 6, maxChannels: 9 }],
  ['tapping, then calendar', {}],
  ['cbhd', { wait: 60, clientBuffer: 4000, maxChannels: 7 }],
  ['tapping or carousels', { clientChannels: 2 }],
  ['tapping or carousels', { wait: 60, clientBuffer: 900, maxChannels: 14 }],
  ['stream tapping', { wait: 600, clientBuffer: 500 }],
  ['stream tapping', { wait: 600, clientBuffer: 100 }],
  ['batching', { wait: 600, clientBuffer: 0 }],
  ['carousels', { wait: WAIT, maxChannels: 4.9 }],
  ['carousels', { wait: 2 * FILM, clientChannels: 0.5, maxChannels: 0.5 }],
  ['batching or carousels', { wait: 600, clientChannels: 1, maxChannels: 12 }],
  ['unicast', { clientBuffer: 0 }],
])('uses %s given %o', (method, limits) => {
  const plan = planOf(limits);
  expect(plan.describe().method).toBe(method);
  soundRun(plan, demandAt([0, 1, 50, 700, 701, 3000, 9000]));
});

it.each([
  ['cbhd', { wait: 60, clientBuffer: 900, maxChannels: 14 }, 20],
  ['tapping', { wait: 60, clientChannels: 2 }, 20],
  ['stream tapping', { wait: 600, clientBuffer: 500, maxChannels: 12 }, 20],
])('uses %s given %o and a rate, and keeps the limits when that is far out', (method, limits, requests) => {
  const plan = planOf(limits, { requestRate: requests / FILM });
  expect(plan.describe().method).toBe(method);
  soundRun(plan, poissonDemand({ rate: (30 * requests) / FILM, duration: 2 * FILM }));
});

it.each([
  { wait: 60, maxChannels: 5 },
  { wait: 60, clientBuffer: 900 },
  { wait: 600, clientBuffer: 500 },
])('gives the same design again, and when its options are passed back, given %o', (limits) => {
  const requestRate = 10 / FILM;
  const first = planOf(limits, { requestRate });
  for (const options of [{}, first.options]) {
    const again = planOf(limits, { requestRate, options });
    expect(again.describe()).toEqual(first.describe());
    expect(record(again, [3, 900, 1000])).toEqual(record(first, [3, 900, 1000]));
  }
});

it.each([0, 1e-12, 1e6, Infinity])('plans for a rate of %d', (requestRate) => {
  soundRun(planOf({ wait: 600, clientChannels: 2 }, { requestRate }), demandAt([0, 700]));
});

it('needs no forecast of demand for a viewer with no limits', () => {
  const [quiet, busy] = [1e-5, 10].map((requestRate) =>
    record(planOf({ wait: 600 }, { requestRate }), [3, 900]),
  );
  expect(quiet).toEqual(busy);
});

it('sends a lone viewer one transmission', () => {
  expect(record(planOf({ wait: 60 }), [10]).sent).toMatchObject([{ from: 0, to: FILM }]);
});

it.each([{ wait: 60 }, { wait: 60, clientChannels: 2 }, { wait: 60, clientChannels: 2, maxChannels: 6 }])(
  'gives the viewers of one slot one reception, given %o',
  (limits) => {
    const [first, second] = record(planOf(limits), [0.1, 0.2]).receptions;
    expect(second).toBe(first);
  },
);

it.each([{ wait: 60, maxChannels: 5 }, {}, { clientChannels: 2 }])(
  'still works after a year, given %o',
  (limits) => {
    soundRun(planOf(limits), demandAt([0, 3e7, 3e7 + 100, 3e7 + 101]));
  },
);

describe('a floor on segments', () => {
  it.each([
    { wait: 3 },
    { wait: 2, maxChannels: 3 },
    { wait: 0.5 },
    {},
    { wait: 3, clientChannels: 2, maxChannels: 3 },
  ])('holds for all but the end of a short clip, given %o', (limits) => {
    const plan = planOf(limits, { length: 12, shortestSegment: 1 });
    const times = Array.from({ length: 80 }, (_, index) => (index / 8) ** 2);
    soundRun(plan, demandAt(times));
    const short = record(plan, times).sent.filter(({ from, to }) => to - from < 1 - 1e-9 && to < 12);
    expect(short).toEqual([]);
    expect(plan.notices).toEqual([]);
  });

  it('gives way to a cap, with a notice', () => {
    const plan = planOf({ wait: 0.5, maxChannels: 4 }, { length: 12, shortestSegment: 1 });
    expect(plan.notices).toEqual(['To keep to the limits, auto may cut segments under 1 s.']);
  });
});

describe('a cap with no wait', () => {
  it.each([
    [20, 1.8],
    [6, 49],
    [5, 60],
  ])('of %i channels gets a wait of %f s', (maxChannels, wait) => {
    const { guarantees, notices } = planOf({ maxChannels });
    expect(guarantees.wait).toBe(wait);
    expect(notices).toEqual([`These limits rule out instant start, so auto waits ${wait} s.`]);
  });

  it('gets nearly the least wait possible when it is tight', () => {
    expect(planOf({ maxChannels: 3 }).guarantees.wait).toBeLessThan((1.15 * FILM) / Math.expm1(3));
  });
});

it.each([
  [{ wait: 0, maxChannels: 50 }, /with instant start .* the cap of 50 channels; a wait of .* would fit/],
  [
    { wait: WAIT, maxChannels: 4 },
    /at least 4.85 channels under heavy demand.*; a wait of 2\.\d+ min would fit/,
  ],
  [
    { wait: WAIT, clientChannels: 2, maxChannels: 5 },
    /no schedule .* viewers on 2 channels and the cap of 5/,
  ],
  [{ wait: 60, clientChannels: 0.5 }, /on 0.5 channels, a viewer cannot receive enough ahead of play/],
  [{ maxChannels: 0 }, /on 0 channels/],
])('says why it cannot keep %o', (limits, reason) => {
  expect(() => planOf(limits)).toThrow(
    expect.objectContaining({ name: UnfitError.name, message: expect.stringMatching(reason) }),
  );
});
