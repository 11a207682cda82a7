import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addEnvelopes, trimEnvelope, widenEnvelope } from '../src/index.js';
import { retimeEnvelope } from '../src/widen.js';
import { envelopes, perFrame } from './support.js';

it('adds frame by frame', () => {
  fc.assert(
    fc.property(envelopes, envelopes, fc.nat(50), (first, second, offset) => {
      const one = perFrame(first);
      const other = [...Array(offset).fill(0), ...perFrame(second)];
      const length = Math.max(one.length, other.length);
      const expected = Array.from({ length }, (_, frame) => (one[frame] ?? 0) + (other[frame] ?? 0));
      expect(perFrame(addEnvelopes(first, second, offset))).toEqual(expected);
    }),
  );
});

it('trims as a slice does', () => {
  fc.assert(
    fc.property(envelopes, fc.nat(30), fc.nat(30), (envelope, from, count) => {
      expect(perFrame(trimEnvelope(envelope, from, from + count))).toEqual(
        perFrame(envelope).slice(from, from + count),
      );
    }),
  );
});

it('widens to the highest level within the delay, and adds no step', () => {
  fc.assert(
    fc.property(envelopes, fc.nat(8), (envelope, delay) => {
      const levels = perFrame(envelope);
      const widened = widenEnvelope(envelope, delay);
      expect(perFrame(widened)).toEqual(
        levels.map((_, at) => Math.max(...levels.slice(Math.max(0, at - delay), at + delay + 1))),
      );
      expect(widened.length).toBeLessThanOrEqual(envelope.length);
    }),
  );
});

it('keeps the highest rate within each frame of a faster clock', () => {
  fc.assert(
    fc.property(envelopes, (envelope) => {
      const fine = perFrame(envelope).flatMap((bits) => Array(6).fill((bits * 25) / 30));
      const expected = Array.from({ length: Math.ceil(fine.length / 5) }, (_, at) =>
        Math.max(...fine.slice(5 * at, 5 * at + 5)),
      );
      expect(perFrame(retimeEnvelope(envelope, 25, 30))).toEqual(expected);
    }),
  );
});
