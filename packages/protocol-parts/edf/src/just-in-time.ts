import { Heap } from '@rondocast/core';
import { TIME_TOLERANCE } from '@rondocast/model';
import type { Run, Sender } from './sender.js';
import { Cursor, type Listener, type Track } from './track.js';

/** Sends each piece at the play rate, starting just as its first cursor plays it. It needs a link with no cap. */
export class JustInTime implements Sender {
  readonly track: Track;
  readonly #send: (run: Run) => void;
  /** Keyed by the time at which each next needs a piece, as known when it was queued. */
  readonly #cursors = new Heap<Cursor>();

  constructor(track: Track, send: (run: Run) => void) {
    this.track = track;
    this.#send = send;
  }

  advance(time: number): void {
    const due: Cursor[] = [];
    while (this.#cursors.leastKey < time) due.push(this.#cursors.pop());
    // A cursor with a lower offset reaches every piece first. So in this order, each cursor can be served up
    // to `time` before the next is looked at.
    due.sort((a, b) => a.offset - b.offset);
    const runs: Run[] = [];
    for (const cursor of due) this.#serve(cursor, time, runs);
    for (const run of runs.sort((a, b) => a.start - b.start || a.from - b.from)) this.#send(run);
  }

  play(listener: Listener, from: number, play: number): Cursor {
    const cursor = new Cursor(listener, from, play);
    if (cursor.next < cursor.end) this.#cursors.push(cursor.dueOf(cursor.next), cursor);
    return cursor;
  }

  cut(cursor: Cursor, end: number): void {
    cursor.end = Math.min(cursor.end, end);
  }

  hold(listener: Listener, piece: number): void {
    listener.hold(piece);
  }

  overhear(piece: number, time: number): void {
    this.track.sentAt[piece] = Math.max(this.track.sentAt[piece], time);
  }

  #serve(cursor: Cursor, until: number, runs: Run[]): void {
    const { listener, offset, end } = cursor;
    const { sentAt, pieces } = this.track;
    const { edges } = pieces;
    let run: { start: number; end: number; from: number; to: number } | undefined;
    let piece = cursor.next;
    for (; piece < end; piece++) {
      const from = Math.max(edges[piece], cursor.from);
      const isPartial = from > edges[piece] + TIME_TOLERANCE / 10;
      // A viewer who jumps into the middle of a piece can overtake a copy of it that is under way.
      const overtakes = isPartial && sentAt[piece] > offset + edges[piece] && !listener.holds(piece);
      if (!listener.lacks(piece) && !overtakes) continue;
      // Even a partial piece is decided at the time when its start would have been due. That keeps the order
      // of decisions the same as the order of offsets.
      if (offset + edges[piece] >= until) break;
      const start = from === cursor.from ? cursor.play : offset + from;
      if (!isPartial) sentAt[piece] = start;
      const to = edges[piece + 1];
      if (run?.to !== from) runs.push((run = { start, end: start, from, to }));
      run.end = offset + to;
      run.to = to;
    }
    cursor.next = piece;
    if (piece < end) this.#cursors.push(cursor.dueOf(piece), cursor);
  }
}
