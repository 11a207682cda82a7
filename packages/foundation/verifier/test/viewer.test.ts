import { constantRateVideo } from '@rondocast/model';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ChannelLog, checkViewer } from '../src/index.js';

const LENGTH = 8;
const SAMPLES = 4000;

const hearing = fc
  .tuple(
    fc.nat(8),
    fc.integer({ min: 1, max: 9 }),
    fc.nat(LENGTH - 1),
    fc.integer({ min: 1, max: LENGTH }),
    fc.boolean(),
  )
  .map(([start, duration, offset, span, whole]) => {
    const from = whole ? 0 : offset;
    const transmission = {
      channel: 0,
      start,
      end: start + duration,
      from,
      to: Math.min(LENGTH, from + span + (whole ? 3 : 0)),
    };
    return { transmission, start, end: start + duration };
  });

/** Looks at thousands of positions one by one. */
function plainCheck(hearings, play) {
  const positions = Array.from({ length: SAMPLES }, (_, index) => ((index + 0.5) * LENGTH) / SAMPLES);
  const arrivals = positions.map((x) =>
    Math.min(
      ...hearings.map(({ transmission: { start, end, from, to } }) =>
        from <= x && x <= to ? start + ((x - from) / (to - from)) * (end - start) : Infinity,
      ),
    ),
  );
  const held = (time) => positions.filter((x, index) => arrivals[index] <= time && play + x > time).length;
  const times = Array.from({ length: 80 }, (_, index) => index / 4);
  const stallsAt = positions.find((x, index) => arrivals[index] > play + x + 1e-9);
  return { stallsAt, buffer: (Math.max(...times.map(held)) * LENGTH) / SAMPLES };
}

it('agrees with a plain check on overlapping streams of any speed', () => {
  let served = 0;
  fc.assert(
    fc.property(fc.array(hearing, { minLength: 2, maxLength: 9 }), fc.nat(8), (hearings, play) => {
      const report = checkViewer({ id: 0, arrival: 0, play, hearings }, constantRateVideo(LENGTH), {});
      const { stallsAt, buffer } = plainCheck(hearings, play);
      expect(report.stalls).toBe(stallsAt !== undefined);
      if (report.stalls) {
        expect(Math.abs(report.faults[0].position - stallsAt)).toBeLessThan(0.003);
        return;
      }
      served++;
      // The plain check looks only every quarter second, so it can miss the tip of a peak.
      expect(report.buffer).toBeGreaterThan(buffer - 0.01);
      expect(report.buffer).toBeLessThan(buffer + 0.26);
    }),
    { numRuns: 300 },
  );
  expect(served).toBeGreaterThan(50);
});

it('hears each moment of a channel once, and forgets only what has ended', () => {
  const log = new ChannelLog();
  for (const start of [20, 0, 10]) log.add({ channel: 3, start, end: start + 10, from: 0, to: 10 });
  const listens = [
    { channel: 3, start: 12, end: Infinity },
    { channel: 3, start: 5, end: 15 },
  ];
  const spans = () => log.heard(listens, 25).map(({ start, end }) => [start, end]);
  expect(spans()).toEqual([
    [5, 10],
    [10, 15],
    [15, 20],
    [20, 25],
  ]);
  log.forget(11);
  expect(spans()).toEqual([
    [10, 15],
    [15, 20],
    [20, 25],
  ]);
});
