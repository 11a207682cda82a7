import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cursor, Listener, SharedLink, Track } from '../src/index.js';

const PIECES = 12;
const piece = fc.nat(PIECES - 1);
const audiences = fc.array(
  fc.record({
    cursors: fc.array(fc.record({ from: piece, play: fc.integer({ min: 2, max: 20 }) }), { maxLength: 3 }),
    holds: fc.array(piece, { maxLength: 8 }),
  }),
  { maxLength: 6 },
);

test('a listener that says what it holds after it was admitted is served as one that said so before', () => {
  fc.assert(
    fc.property(audiences, (audience) => {
      const [before, after] = [true, false].map((saysFirst) => {
        const edges = Float64Array.from({ length: PIECES + 1 }, (_, index) => index);
        const track = new Track({ edges, bits: new Float64Array(PIECES).fill(1) });
        const listeners = audience.map(() => new Listener(track, 0));
        const sent: string[] = [];
        const link = new SharedLink({
          slot: 1,
          unicast: true,
          airTime: (_, __, several) => (several ? 0.02 : 0.01),
          send: ({ piece, due, only }) =>
            sent.push(`${piece} by ${due} for ${only ? listeners.indexOf(only) : 'all'}`),
        });
        const tell = () =>
          audience.forEach(({ holds }, index) => holds.forEach((held) => link.hold(listeners[index], held)));
        if (saysFirst) tell();
        audience.forEach(({ cursors }, index) => {
          for (const { from, play } of cursors)
            expect(link.admit(new Cursor(listeners[index], from, play))).toBe(true);
        });
        if (!saysFirst) tell();
        link.advance(50);
        return sent.sort();
      });
      expect(after).toEqual(before);
    }),
    { numRuns: 300 },
  );
});
