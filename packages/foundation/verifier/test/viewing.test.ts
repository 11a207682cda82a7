import { readFileSync } from 'node:fs';
import { ALL_CHANNELS, constantRateVideo } from '@rondocast/model';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ChannelLog, checkViewing, parseSchedule, verifySchedule, viewerBuffer } from '../src/index.js';

const LENGTH = 12;

const saved = () =>
  JSON.parse(readFileSync(new URL('fixtures/schedule-2-viewings.json', import.meta.url), 'utf8'));

function verdictAfter(damage) {
  const schedule = saved();
  damage(schedule);
  return verifySchedule(parseSchedule(schedule));
}

/** Everything moves at normal speed on whole seconds, so each second of media can be looked at on its own. */
function plainCheck(hearings, stretches, holds) {
  const seconds = Array.from({ length: LENGTH }, (_, x) => {
    const copies = hearings.map(({ transmission: { start, from, to } }) =>
      from <= x && x < to ? start + x - from : Infinity,
    );
    const plays = stretches.map(({ play, from, stop }) =>
      from <= x && play + x - from < stop ? play + x - from : Infinity,
    );
    const held = holds.some(([from, to]) => from <= x && x < to);
    return { arrives: held ? -1 : Math.min(...copies), due: Math.min(...plays) };
  }).filter(({ due }) => due < Infinity);
  const buffered = (time) => seconds.filter(({ arrives, due }) => arrives < time && time <= due).length;
  return {
    stallsAt: Math.min(...seconds.filter(({ arrives, due }) => arrives > due).map(({ due }) => due)),
    buffer: Math.max(...Array.from({ length: 50 }, (_, time) => buffered(time))),
  };
}

it('agrees with a check of each second, on viewings that jump about', () => {
  const range = fc
    .tuple(fc.nat(LENGTH - 1), fc.nat(LENGTH))
    .map(([a, b]) => [a, Math.min(LENGTH, a + b + 1)]);
  const hearing = fc.tuple(fc.nat(12), range).map(([start, [from, to]]) => {
    const end = start + to - from;
    return { transmission: { channel: 0, start, end, from, to }, start, end };
  });
  const stretch = fc
    .tuple(fc.integer({ min: 1, max: 25 }), fc.nat(LENGTH), fc.nat(6))
    .map(([play, from, span]) => ({ asked: 0, play, from, stop: play + span }));
  const outcomes = { served: 0, stalled: 0 };
  fc.assert(
    fc.property(
      fc.array(hearing, { minLength: 3 }),
      fc.array(stretch, { minLength: 1, maxLength: 5 }),
      fc.array(range, { maxLength: 1 }),
      (hearings, stretches, holds) => {
        const report = checkViewing({ id: 0, stretches, hearings, holds }, constantRateVideo(LENGTH), {});
        const { stallsAt, buffer } = plainCheck(hearings, stretches, holds);
        outcomes[report.stalls ? 'stalled' : 'served']++;
        expect(report.faults[0]?.time ?? Infinity).toBeCloseTo(stallsAt, 5);
        if (!report.stalls) expect(report.buffer).toBeCloseTo(buffer, 5);
      },
    ),
    { numRuns: 500 },
  );
  expect(Math.min(outcomes.served, outcomes.stalled)).toBeGreaterThan(80);
});

it.each([
  [1e-9, false],
  [1e-5, true],
])('takes a gap of %d s that only a late copy fills for a stall: %s', (gap, stalls) => {
  const hearings = [
    { start: 0, end: 5, from: 0, to: 5 },
    { start: 5, end: 12, from: 5 + gap, to: 12 },
    { start: 9, end: 21, from: 0, to: 12 },
  ].map((sent) => ({ ...sent, transmission: sent }));
  const viewing = { id: 0, stretches: [{ asked: 0, play: 0 }], hearings };
  expect(checkViewing(viewing, constantRateVideo(LENGTH), {}).stalls).toBe(stalls);
});

it('measures a saved schedule of viewings', () => {
  expect(verdictAfter(() => {})).toMatchObject({
    ok: true,
    rejected: 1,
    jumps: 3,
    delayedJumps: 1,
    maxJumpWait: 2,
  });
  // It holds 10 s that it will play, and by 42 s has played those and heard 28 to 40 s.
  const levels = viewerBuffer(parseSchedule(saved()), 1);
  expect(levels).toContainEqual({ time: 30, held: 10 });
  expect(levels).toContainEqual({ time: 42, held: 12 });
  expect(levels.at(-1)).toEqual({ time: 112, held: 0 });
});

it.each([
  [
    'plays on too long',
    (s) => (s.viewers[0].jumps[0].stop = 203),
    { kind: 'missing', position: 500, time: 202 },
  ],
  [
    'jumps to what it never heard',
    (s) => (s.viewers[0].jumps[1].from = 90),
    { kind: 'missing', position: 100 },
  ],
  ['does not hold its start', (s) => delete s.viewers[1].holds, { kind: 'missing', viewer: 1, position: 10 }],
  ['plays a jump before it asks', (s) => (s.viewers[0].jumps[1].asked = 263), { kind: 'impossible-viewer' }],
  ['stops before it plays', (s) => (s.viewers[0].jumps[1].stop = 261), { kind: 'impossible-viewer' }],
  ['jumps out of order', (s) => s.viewers[0].jumps.reverse(), { kind: 'impossible-viewer' }],
])('catches a viewer who %s', (_, damage, fault) => {
  expect(verdictAfter(damage).faults).toMatchObject([fault]);
});

it('lets a jump wait its turn only on a capped server', () => {
  const delay = (s) => (s.viewers[0].jumps[1].play = 270);
  expect(verdictAfter(delay)).toMatchObject({ ok: true, delayedJumps: 2, maxJumpWait: 10 });
  expect(verdictAfter((s) => (delay(s), delete s.limits.link)).faults).toMatchObject([
    { message: 'Viewer 0 waits 10 s for its jump at 260 s, over the limit of 2 s.' },
  ]);
});

it('holds every viewer of a version 1 file to the whole video, whatever other keys it has', () => {
  expect(verdictAfter((s) => (s.format = 'rondo.schedule/1'))).toMatchObject({ stalls: 2, jumps: 0 });
});

it('hears every channel once through listens to all of them', () => {
  const log = new ChannelLog();
  for (const channel of [4, 1]) log.add({ channel, start: 0, end: 30, from: 0, to: 30 });
  const listens = [
    { channel: ALL_CHANNELS, start: 15, end: Infinity },
    { channel: 4, start: 2, end: 12 },
    { channel: ALL_CHANNELS, start: 10, end: 20 },
  ];
  expect(
    log.heard(listens, 25).map(({ transmission, start, end }) => [transmission.channel, start, end]),
  ).toEqual([
    [1, 10, 25],
    [4, 2, 12],
    [4, 12, 25],
  ]);
});
