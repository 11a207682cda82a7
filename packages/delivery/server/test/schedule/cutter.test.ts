import type { Transmission } from '@rondocast/model';
import { Layout, OBJECT_SECONDS } from '@rondocast/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cutter } from '../../src/schedule/cutter.js';

const layout = new Layout(
  [1000, 9000].map((bytes, index) => ({
    start: 10 * index,
    end: 10 * index + 10,
    files: [{ track: 0, container: 'ts', duration: 10, bytes, sha256: '' }],
  })),
);

function cutsOf(transmissions: Transmission[], until = Infinity) {
  const cutter = new Cutter(layout);
  for (const transmission of transmissions) cutter.push(transmission);
  return [...cutter.take(until)];
}

test('objects carry each byte of each transmission once, in short stretches that do not overlap', () => {
  const tenths = (max: number) => fc.integer({ min: 0, max }).map((count) => count / 10);
  const piece = fc.record({
    rest: tenths(1),
    air: tenths(30),
    from: fc.option(tenths(100)),
    media: tenths(9),
    even: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 10 }), (pieces) => {
      let [end, to] = [0, 0];
      const transmissions = pieces.map(({ rest, air, from, media, even }) => ({
        ...{ channel: 0, start: end + rest, end: (end += rest + air + 0.01), constantBitRate: even },
        ...{ from: (to = from ?? to), to: (to += media) },
      }));
      const bytes = (from: number, past: number) =>
        Array.from({ length: past - from }, (_, index) => from + index);
      const cuts = cutsOf(transmissions.toReversed());
      expect(cuts.flatMap(({ from, to }) => bytes(from, to))).toEqual(
        transmissions.flatMap(({ from, to }) => bytes(layout.offsetAt(from), layout.offsetAt(to))),
      );
      for (const [index, cut] of cuts.entries()) {
        expect(cut.end - cut.start).toBeLessThan(OBJECT_SECONDS + 1e-5);
        expect(cut.start).toBeGreaterThan((cuts[index - 1]?.end ?? 0) - 1e-9);
      }
    }),
  );
});

test('a stream that is issued piece by piece is joined up', () => {
  const pieces = Array.from({ length: 100 }, (_, index) => [index / 50, (index + 1) / 50]);
  expect(
    cutsOf(pieces.map(([start, end]) => ({ channel: 0, start, end, from: start, to: end }))),
  ).toHaveLength(4);
});

test('a constant bit rate spreads bytes evenly, and otherwise media is spread evenly', () => {
  const whole = { channel: 0, start: 0, end: 1, from: 0, to: 20 };
  expect(cutsOf([whole]).map(({ to }) => to)).toEqual([1000, 10_000]);
  expect(cutsOf([{ ...whole, constantBitRate: true }]).map(({ to }) => to)).toEqual([5000, 10_000]);
});

test('a long transmission is cut only as its time comes', () => {
  expect(cutsOf([{ channel: 0, start: 0, end: 20, from: 0, to: 20 }], 1.2)).toHaveLength(3);
});
