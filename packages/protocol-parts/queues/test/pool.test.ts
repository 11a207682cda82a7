import { constantRateVideo } from '@rondocast/model';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { poolScheduler } from '../src/index.js';

/** When each request is served, or null. Requests are [time, title], and every stream lasts 10 s. */
function serve(
  requests,
  { channels = 1, policy = 'fcfs', wait, rates = [], gather, alone, step = 1000 } = {},
) {
  const answers = [];
  const titles = [0, 1, 2].map((title) => ({
    setting: { video: constantRateVideo(10), limits: { wait }, requestRate: rates[title] },
    output: { refuse: (viewer) => (answers[viewer] = null) },
    gather,
    alone,
    start: (time) => ({ end: time + 10, admit: (viewer) => (answers[viewer] = time) }),
  }));
  const scheduler = poolScheduler(titles, channels, policy);
  let now = 0;
  requests.forEach(([time, title], viewer) => {
    while (now + step <= time) scheduler.advance((now += step));
    scheduler.request({ viewer, title, time });
  });
  scheduler.advance(1e4);
  return answers;
}

/** The same pool, one whole second at a time. */
function plainly(requests, { channels, policy, wait = Infinity, rates }) {
  const answers = [];
  let [waiting, ends] = [[], []];
  const lastStart = [];
  const settle = (now) => {
    ends = ends.filter((end) => end > now);
    while (waiting.length > 0 && ends.length < channels) {
      const count = ({ title }) => waiting.filter((other) => other.title === title).length;
      const score = { fcfs: () => 0, mql: count, mfq: (each) => count(each) / Math.sqrt(rates[each.title]) }[
        policy
      ];
      const { title } = waiting.reduce((best, each) => (score(each) > score(best) ? each : best));
      for (const each of waiting) if (each.title === title) answers[each.viewer] = now;
      waiting = waiting.filter((each) => each.title !== title);
      ends.push(now + 10);
      lastStart[title] = now;
    }
    for (const each of waiting) if (each.time + wait <= now) answers[each.viewer] = null;
    waiting = waiting.filter((each) => each.time + wait > now);
  };
  for (let now = 0; now < 200; now++) {
    settle(now);
    requests.forEach(([time, title], viewer) => {
      if (time !== now) return;
      if (lastStart[title] === now) answers[viewer] = now;
      else waiting.push({ time, title, viewer });
      settle(now);
    });
  }
  return answers;
}

const contest = [
  [0, 0],
  [1, 1],
  [2, 0],
  [3, 0],
  [4, 0],
  [5, 2],
  [6, 2],
];

it('serves the oldest request first under FCFS', () => {
  expect(serve(contest)).toEqual([0, 10, 20, 20, 20, 30, 30]);
});

it('serves the longest queue first under MQL', () => {
  expect(serve(contest, { policy: 'mql' })).toEqual([0, 30, 10, 10, 10, 20, 20]);
});

it('discounts popular titles under MFQ, by their rates or else by their counts', () => {
  expect(serve(contest, { policy: 'mfq', rates: [16, 1, 1] })).toEqual([0, 20, 30, 30, 30, 10, 10]);
  const afterRush = [[0, 0], [0, 0], [0, 0], ...contest];
  expect(serve(afterRush, { policy: 'mfq' }).slice(3)).toEqual([0, 30, 20, 20, 20, 10, 10]);
});

it('refuses a request only once it has waited the whole limit', () => {
  expect(
    serve(
      [
        [0, 0],
        [4, 0],
        [5, 0],
      ],
      { wait: 5 },
    ),
  ).toEqual([0, null, 10]);
  expect(
    serve(
      [
        [0, 0],
        [9, 0],
        [10, 0],
      ],
      { wait: 0 },
    ),
  ).toEqual([0, null, 10]);
});

it('holds a batch open, and keeps its turn when its first request gives up', () => {
  expect(
    serve(
      [
        [0, 0],
        [2, 0],
        [4, 0],
        [11, 0],
      ],
      { gather: 3, wait: 3 },
    ),
  ).toEqual([3, 3, null, 14]);
  expect(
    serve(
      [
        [0, 0],
        [9, 0],
        [11, 0],
      ],
      { gather: 3, wait: 3 },
    ),
  ).toEqual([3, null, 13]);
});

it('can give every viewer a stream of its own', () => {
  expect(
    serve(
      [
        [0, 0],
        [0, 0],
        [0, 0],
      ],
      { alone: true, channels: 2 },
    ),
  ).toEqual([0, 0, 10]);
});

it('agrees with a plain pool, however often the clock is advanced', () => {
  const requests = fc
    .uniqueArray(fc.tuple(fc.nat(60), fc.nat(2)), { selector: ([time]) => time, size: 'medium' })
    .map((all) => all.toSorted((a, b) => a[0] - b[0]));
  const pool = fc.record({
    channels: fc.integer({ min: 1, max: 3 }),
    policy: fc.constantFrom('fcfs', 'mql', 'mfq'),
    wait: fc.constantFrom(undefined, 0, 4, 15),
    step: fc.constantFrom(0.5, 7, 1000),
    rates: fc.constant([5, 2, 1]),
  });
  fc.assert(
    fc.property(
      requests,
      pool,
      (all, options) => void expect(serve(all, options)).toEqual(plainly(all, options)),
    ),
  );
});
