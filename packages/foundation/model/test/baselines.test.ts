import { createRandom } from '@rondocast/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { baselines, demandAt } from '../src/index.js';

/** When a viewing first plays `position`, found by following its actions. */
function firstPlay({ time, from = 0, actions = [] }, position) {
  let playing = { time, position: from };
  for (const action of [...actions, { time: Infinity, kind: 'stop' }]) {
    const due = playing && playing.time + position - playing.position;
    if (playing && due >= playing.time && due < action.time) return due;
    playing = action.kind === 'play' ? action : undefined;
  }
  return undefined;
}

/** Follows the definition at each of `positions`, and counts the copies that it takes. */
function plainCopies(arrivals, positions, wait, [start, end] = [0, Infinity]) {
  const sent = { unicast: [], bound: [] };
  for (const position of positions) {
    const windows = arrivals
      .map((arrival) => ({ opens: arrival.time, plays: firstPlay(arrival, position) }))
      .filter(({ plays }) => plays !== undefined)
      .sort((a, b) => a.plays - b.plays);
    let last = -Infinity;
    for (const { opens, plays } of windows) {
      sent.unicast.push(plays);
      if (opens > last) sent.bound.push((last = plays + wait));
    }
  }
  const inSpan = (times) => times.filter((time) => start < time && time < end).length;
  return {
    unicastSeconds: sent.unicast.length,
    boundSeconds: sent.bound.length,
    unicastSecondsInSpan: inSpan(sent.unicast),
    boundSecondsInSpan: inSpan(sent.bound),
  };
}

it('equals a count at the middle of each second, when all happens on whole seconds', () => {
  const length = 150;
  const step = fc.tuple(fc.nat(20), fc.option(fc.nat(length + 5), { freq: 4 }));
  const viewing = fc.tuple(fc.nat(200), fc.nat(1), fc.nat(length), fc.array(step, { maxLength: 8 }));
  const middles = Array.from({ length }, (_, second) => second + 0.5);
  fc.assert(
    fc.property(fc.array(viewing, { maxLength: 60, size: 'max' }), fc.nat(9), (rows, wait) => {
      const arrivals = rows
        .map(([time, title, from, steps]) => {
          let at = time;
          const actions = steps.map(([gap, position]) =>
            position === null
              ? { time: (at += gap), kind: 'pause' }
              : { time: (at += gap), kind: 'play', position },
          );
          return { time, title, from, actions };
        })
        .sort((a, b) => a.time - b.time);
      const titles = [0, 1].map(() => ({ length, wait }));
      expect(baselines({ ...demandAt([]), arrivals, realViewers: true }, titles, [40, 170])).toEqual(
        [0, 1].map((title) =>
          plainCopies(
            arrivals.filter((arrival) => arrival.title === title),
            middles,
            wait,
            [40, 170],
          ),
        ),
      );
    }),
    { numRuns: 60 },
  );
});

it('charges two of the papers’ viewers one video and the part that the second missed', () => {
  expect(baselines(demandAt([0, 1000]), [{ length: 7200, wait: 60 }])).toMatchObject([
    { unicastSeconds: 14_400, boundSeconds: 7200 + 940 },
  ]);
});

it('stays just under the exact bound in a crowd, where it rounds', () => {
  const random = createRandom(1);
  const [length, wait] = [20_000, 3];
  const times = Array.from({ length: 15_000 }, () => random.below(30_000)).sort((a, b) => a - b);
  const firstAfter = new Float64Array(2 * 30_000).fill(Infinity);
  for (let second = 29_999, next = times.length - 1; second >= 0; second--) {
    while (next > 0 && times[next - 1] > second) next--;
    if (times[next] > second) firstAfter[second] = times[next];
  }
  let exact = 0;
  for (let second = 0; second < length; second++) {
    for (let time = times[0]; time < Infinity; time = firstAfter[time + wait + second]) exact++;
  }
  for (const [realViewers, share] of [
    [true, 0.999],
    [false, 0.997],
  ]) {
    const [{ boundSeconds }] = baselines({ ...demandAt(times), realViewers }, [{ length, wait }]);
    expect(boundSeconds).toBeLessThan(exact);
    expect(boundSeconds).toBeGreaterThan(share * exact);
  }
});
