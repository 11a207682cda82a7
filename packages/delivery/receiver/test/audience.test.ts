import { Layout } from '@rondocast/wire';
import { expect, test } from 'vitest';
import { Moment } from '../src/alarm.js';
import { Audience } from '../src/players/audience.js';
import { SegmentIndex } from '../src/players/segment-index.js';

const KINDS = ['video', 'video', 'audio'];

/** Plays out requests such as `a0:5`: token `a`, track 0, segment 5. A number lets that many seconds pass. */
function after(script: string) {
  const files = KINDS.map((_, track) => ({ track, container: 'ts', duration: 2, bytes: 1 }));
  const layout = new Layout(
    Array.from({ length: 500 }, (_, part) => ({ start: 2 * part, end: 2 * part + 2, files })),
  );
  const segmentIndex = new SegmentIndex(layout);
  const audience = new Audience((track) => KINDS[track]);
  let now = 0;
  for (const word of script.split(' ')) {
    const [, token, track, number] = /^([a-z]?)(\d):(\d+)$/.exec(word) ?? [];
    if (track === undefined) now += Number(word);
    else {
      const segment = segmentIndex.segmentOf(layout.files[3 * Number(number) + Number(track)]);
      const { stretch, ask } = audience.ask(token, segment, now);
      stretch.hand(ask, now);
    }
    audience.advance(new Moment(now));
  }
  const cursors = [...audience.active].flatMap((stretch) =>
    Array.from(stretch.cursors, ({ track, next }) => `${track}:${next.number}${"'".repeat(stretch.number)}`),
  );
  return [audience.players, cursors.sort().join(' ')];
}

// Each cursor is given as its track and next segment, with a mark for each jump of its player.
test.each([
  ['requests in order', 'a0:0 a0:1 a0:2', 1, '0:3'],
  ['parallel requests out of order', 'a0:11 a0:10 a0:13 a0:12 1', 1, '0:14'],
  ['a jump', 'a0:0 a0:1 1 a0:100', 1, "0:101'"],
  ['a jump over one segment', 'a0:0 a0:1 1 a0:3 0.5', 1, "0:4'"],
  ['a jump back', 'a0:10 a0:11 1 a0:10', 1, "0:11'"],
  ['two tokens', 'a0:0 b0:100 a0:1', 2, '0:101 0:2'],
  ['two players with one token', 'a0:0 a0:100 1 a0:1 a0:101', 2, "0:102' 0:2"],
  ['two players with none, at one place', '0:0 0:0 1 0:1 0:1', 2, "0:2 0:2'"],
  ['a sound track', 'a0:50 a2:50 a0:51', 1, '0:52 2:51'],
  ['a jump of both tracks', 'a0:0 a2:0 1 a0:100 a2:100', 1, "0:101' 2:101'"],
  ['a change of variant', 'a0:0 a2:0 a0:1 1 a1:2', 1, '1:3 2:1'],
  ['a change of variant and back', 'a0:0 a2:0 a1:1 a0:2', 1, '0:3 2:1'],
  ['a playhead that passes the last request', 'a0:0 a0:1 5.1', 0, ''],
  [
    'a long silence with media in hand',
    `${Array.from({ length: 15 }, (_, n) => `a0:${n}`).join(' ')} 15.1`,
    0,
    '',
  ],
  ['a pause', 'a0:0 a0:1 100 a0:2', 1, '0:3'],
  ['a jump after a pause', 'a0:0 100 a0:200', 1, "0:201'"],
])('%s', (_, script, players, cursors) => expect(after(script)).toEqual([players, cursors]));
