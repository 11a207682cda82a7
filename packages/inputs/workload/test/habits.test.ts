import { expect, it } from 'vitest';
import { poissonDemand, withHabits, zipfDemand } from '../src/index.js';
import { distinctSeconds, stretches } from './played.js';

const FILM = 5400;
const requests = poissonDemand({ rate: 1, duration: 20_000 });
const typical = (length, seed = 1) => withHabits(requests, { habits: 'typical', lengths: [length], seed });
const mean = (values) => values.reduce((sum, value) => sum + Number(value), 0) / values.length;

it('leaves whole viewers as they are', () => {
  expect(withHabits(requests, { habits: 'whole', lengths: [FILM] })).toBe(requests);
});

it('keeps the requests, and repeats itself for one seed only', () => {
  const few = zipfDemand({ titles: 3, rate: 1, duration: 200 });
  const lengths = [30, 600, FILM];
  const demand = withHabits(few, { habits: 'typical', lengths });
  const viewings = [...demand.arrivals];
  expect(demand).toMatchObject({ realViewers: true, steady: true, rates: few.rates });
  expect(viewings).toMatchObject([...few.arrivals]);
  expect([...demand.arrivals]).toEqual(viewings);
  expect([...withHabits(few, { habits: 'typical', lengths, seed: 2 }).arrivals]).not.toEqual(viewings);
  for (const viewing of viewings) {
    expect(viewing.actions.findIndex(({ kind }) => kind === 'stop')).toBe(viewing.actions.length - 1);
    for (const [from, to] of stretches(viewing)) {
      expect(from >= 0 && from <= to && to <= lengths[viewing.title] + 1e-9).toBe(true);
    }
  }
});

it('leaves, resumes and pauses in the stated shares', () => {
  const viewings = [...typical(36_000).arrivals];
  const played = viewings.map((viewing) => stretches(viewing).reduce((sum, [a, b]) => sum + b - a, 0));
  const leftBy = (minutes) => mean(played.map((seconds) => seconds <= minutes * 60));
  expect([5, 10, 25].map(leftBy)).toEqual([0.37, 0.53, 0.7].map((share) => expect.closeTo(share, 1.7)));
  expect(mean(viewings.map(({ from }) => from > 0))).toBeCloseTo(0.2, 1.7);
  const pauses = mean(viewings.map(({ actions }) => actions.filter(({ kind }) => kind === 'pause').length));
  expect((pauses / mean(played)) * 3600).toBeCloseTo(1, 1);
});

it('costs unicast about 0.39 streams for each request an hour of a 90 min film', () => {
  expect(mean(Array.from(typical(FILM).arrivals, (viewing) => distinctSeconds(viewing))) / 3600).toBeCloseTo(
    0.39,
    1.5,
  );
});

it('refuses a missing length, and viewers who already have habits', () => {
  expect(() => withHabits(requests, { habits: 'typical', lengths: [] })).toThrow('the length of title 0');
  expect(() => withHabits(typical(FILM), { habits: 'typical', lengths: [FILM] })).toThrow('already says');
});
