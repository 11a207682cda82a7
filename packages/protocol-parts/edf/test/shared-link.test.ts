import { createRandom } from '@rondocast/core';
import { describe, expect, it } from 'vitest';
import { Cursor, Listener, SharedLink, Track } from '../src/index.js';

const SLOT = 0.25;

/** A track of 2 s pieces. The link carries one unit of size a second. */
const trackOf = (sizes) =>
  new Track({
    edges: Float64Array.from({ length: sizes.length + 1 }, (_, piece) => 2 * piece),
    bits: Float64Array.from(sizes),
  });

function linkOf(settings = {}) {
  const sent = [];
  const airTime = ({ pieces }, piece) => pieces.bits[piece];
  return { sent, link: new SharedLink({ slot: SLOT, airTime, send: (one) => sent.push(one), ...settings }) };
}

const endOf = ({ slots }) => slots.at(-1).start + SLOT;

describe('under random starts, stops and requests to hurry', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'overfills no slot and brings every admitted piece in time (seed %i)',
    (seed) => {
      const random = createRandom(seed);
      const unicast = seed % 2 === 0;
      const { link, sent } = linkOf({ unicast });
      const tracks = [0, 1, 2].map(() =>
        trackOf(Array.from({ length: 60 }, () => 0.05 + random.uniform() ** 2)),
      );
      const viewers = [];
      let refused = 0;
      for (let time = 0; time < 300; time += random.exponential(1)) {
        link.advance(time);
        const viewer = viewers[random.below(viewers.length)];
        const choice = random.uniform();
        if (viewer && choice < 0.3) link.hurry(viewer.cursor, viewer.first + random.below(60 - viewer.first));
        else if (viewer && choice < 0.5) {
          link.cut(viewer.cursor);
          viewer.stop = Math.min(viewer.stop, time);
        } else {
          // Some share a listener, as the players of one gateway do.
          const listener =
            viewer && choice < 0.6 ? viewer.cursor.listener : new Listener(tracks[random.below(3)], time);
          const first = random.below(50);
          const cursor = new Cursor(listener, 2 * first, time + 0.5 + 2 * random.uniform());
          if (link.admit(cursor)) viewers.push({ cursor, first, stop: Infinity });
          else refused++;
        }
      }
      link.advance(1000);

      expect(Math.min(refused, viewers.length)).toBeGreaterThan(10);
      const loads = new Map();
      for (const { track, piece, slots } of sent) {
        slots.forEach(({ start, done }, index) => {
          const size = (done - (slots[index - 1]?.done ?? 0)) * track.pieces.bits[piece];
          loads.set(start, (loads.get(start) ?? 0) + size);
        });
      }
      expect(Math.max(...loads.values())).toBeLessThan(SLOT + 1e-6);
      for (const { cursor, first, stop } of viewers) {
        const { listener } = cursor;
        const heard = sent.filter(
          ({ track, only, slots }) =>
            track === listener.track && (only ? only === listener : slots[0].start >= listener.since),
        );
        for (let piece = first; piece < 60 && cursor.dueOf(piece) < stop; piece++) {
          const copies = heard.filter((one) => one.piece === piece);
          expect(Math.min(...copies.map(endOf))).toBeLessThan(cursor.dueOf(piece) + 1e-6);
        }
      }
    },
  );
});

it('admits steady viewers of different titles until the link is full', () => {
  const { link } = linkOf();
  const admitted = Array.from({ length: 12 }, () =>
    link.admit(new Cursor(new Listener(trackOf(Array(500).fill(0.2)), 0), 0, 4)),
  );
  expect(admitted).toEqual([...Array(10).fill(true), false, false]);
});

it('sends nothing early on a quiet link, and a hurried piece at once', () => {
  const { link, sent } = linkOf();
  const cursor = new Cursor(new Listener(trackOf(Array(10).fill(0.1)), 0), 0, 5);
  link.admit(cursor);
  link.hurry(cursor, 3);
  link.advance(100);
  expect(sent.map(({ piece }) => piece)).toEqual([3, 0, 1, 2, 4, 5, 6, 7, 8, 9]);
  expect(sent.map(endOf)).toEqual([SLOT, 5, 7, 9, 13, 15, 17, 19, 21, 23]);
});

it('sends a piece to one listener alone unless another wants it too', () => {
  const { link, sent } = linkOf({ unicast: true });
  const track = trackOf([0.1, 0.1, 0.1]);
  const [one, other] = [new Listener(track, 0), new Listener(track, 0)];
  for (const cursor of [new Cursor(one, 0, 1), new Cursor(one, 0, 2), new Cursor(other, 4, 30)])
    link.admit(cursor);
  link.advance(100);
  expect(sent.map(({ only }) => only)).toEqual([one, one, undefined]);
});

it('keeps what is reserved from cursors, and gives it back', () => {
  const { link } = linkOf();
  const cursor = () => new Cursor(new Listener(trackOf(Array(20).fill(1.2)), 0), 0, 3);
  expect(link.reserve(0.6, 0, 100)).toBe(true);
  expect(link.admit(cursor())).toBe(false);
  link.reserve(-0.6, 0, 100);
  expect(link.admit(cursor())).toBe(true);
  expect(link.reserveForGood(0.6)).toBe(false);
});
