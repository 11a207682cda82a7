import { firstIndex } from '@rondocast/core';
import type { Ledger } from './ledger.js';
import type { Cursor, Listener, Track } from './track.js';

/** What the bookings of a track need to know of the link. */
export interface LinkCosts {
  /** The last slot in which a piece that is due at `time` may be sent. */
  lastSlot(time: number): number;
  /** The share of a slot that a piece takes. It may cost more when several want it. */
  loadOf(track: Track, piece: number, several: boolean): number;
}

/** Keeps each wanted piece of one track in the ledger, once, at the time when its first cursor needs it. */
export class Bookings {
  /** When the latest copy of each piece is whole. */
  readonly wholeAt: Float64Array;
  readonly #track: Track;
  readonly #ledger: Ledger;
  readonly #costs: LinkCosts;
  /** By offset, so the first that wants a piece is the one that needs it soonest. */
  readonly #cursors: Cursor[] = [];
  /** The same cursors, by their listener. */
  readonly #cursorsOf = new Map<Listener, Cursor[]>();
  readonly #first: (Cursor | undefined)[];
  /** How many cursors want each piece. */
  readonly #counts: Int32Array;
  readonly #slots: Float64Array;
  readonly #loads: Float64Array;

  constructor(track: Track, ledger: Ledger, costs: LinkCosts) {
    const { length } = track.sentAt;
    this.#track = track;
    this.#ledger = ledger;
    this.#costs = costs;
    this.wholeAt = new Float64Array(length).fill(-Infinity);
    this.#first = new Array<Cursor | undefined>(length).fill(undefined);
    this.#counts = new Int32Array(length);
    this.#slots = new Float64Array(length);
    this.#loads = new Float64Array(length);
  }

  /** The cursor that needs `piece` soonest, if any wants it. */
  firstFor(piece: number): Cursor | undefined {
    return this.#first[piece];
  }

  /** The listener that wants `piece`, if no other does. */
  onlyListenerFor(piece: number): Listener | undefined {
    const first = this.#first[piece];
    if (!first) return undefined;
    let left = this.#counts[piece];
    for (
      let index = left > 1 ? this.#indexOf(first) : Infinity;
      left > 0 && index < this.#cursors.length;
      index++
    ) {
      const cursor = this.#cursors[index];
      if (!cursor.wants(piece)) continue;
      if (cursor.listener !== first.listener) return undefined;
      left--;
    }
    return first.listener;
  }

  add(cursor: Cursor): void {
    const cursors = this.#cursors;
    cursors.splice(
      firstIndex(cursors.length, (index) => cursors[index].offset > cursor.offset),
      0,
      cursor,
    );
    this.#cursorsOf.set(cursor.listener, [...(this.#cursorsOf.get(cursor.listener) ?? []), cursor]);
    for (let piece = cursor.next; piece < cursor.end; piece++) {
      if (!cursor.listener.lacks(piece)) continue;
      const first = this.#first[piece];
      const isSooner = !first || cursor.offset < first.offset;
      if (++this.#counts[piece] === 2 || isSooner) this.#book(piece, isSooner ? cursor : first);
    }
  }

  /** The cursor needs nothing from piece `end` on. Each piece that it was first for passes to the next in line. */
  cut(cursor: Cursor, end: number): void {
    const index = this.#indexOf(cursor);
    if (index < 0) return;
    const [from, to] = [Math.max(end, cursor.next), cursor.end];
    cursor.end = Math.min(end, to);
    for (let piece = from; piece < to; piece++) {
      if (cursor.listener.lacks(piece)) this.#withdraw(cursor, index, piece);
    }
    if (cursor.next < cursor.end) return;
    this.#cursors.splice(index, 1);
    const others = this.#cursorsOf.get(cursor.listener)?.filter((other) => other !== cursor) ?? [];
    if (others.length > 0) this.#cursorsOf.set(cursor.listener, others);
    else this.#cursorsOf.delete(cursor.listener);
  }

  /** The listener has received `piece` in another way. It takes no longer for a larger audience. */
  hold(listener: Listener, piece: number): void {
    const wanting = this.#cursorsOf.get(listener)?.filter((cursor) => cursor.wants(piece)) ?? [];
    listener.hold(piece);
    // A listener's cursors all stop wanting the piece at once, so the one that was first for it is taken out last.
    const first = this.#first[piece];
    wanting.sort((a, b) => Number(a === first) - Number(b === first));
    for (const cursor of wanting) this.#withdraw(cursor, this.#indexOf(cursor), piece);
  }

  /** Takes `piece` out of the ledger, because all who want it are being sent it. */
  settle(piece: number): void {
    this.#counts[piece] = 0;
    this.#book(piece, undefined);
  }

  /** Books `piece` afresh, after some listeners have received it in another way. */
  recount(piece: number): void {
    if (this.#counts[piece] === 0) return;
    const wanting = this.#cursors.filter((cursor) => cursor.wants(piece));
    this.#counts[piece] = wanting.length;
    this.#book(piece, wanting.at(0));
  }

  /** The cursor at `index` has stopped wanting `piece`. If it was first for it, the piece passes to the next in line. */
  #withdraw(cursor: Cursor, index: number, piece: number): void {
    const count = --this.#counts[piece];
    if (this.#first[piece] === cursor)
      this.#book(piece, count > 0 ? this.#nextWanting(index, piece) : undefined);
    else if (count === 1) this.#book(piece, this.#first[piece]);
  }

  /**
   * The first cursor after `index` that wants `piece`. The search is short, since a cursor just behind
   * another mostly lacks the same pieces.
   */
  #nextWanting(index: number, piece: number): Cursor {
    let next = index + 1;
    while (!this.#cursors[next].wants(piece)) next++;
    return this.#cursors[next];
  }

  #indexOf(cursor: Cursor): number {
    const cursors = this.#cursors;
    return cursors.indexOf(
      cursor,
      firstIndex(cursors.length, (index) => cursors[index].offset >= cursor.offset),
    );
  }

  #book(piece: number, first: Cursor | undefined): void {
    if (this.#first[piece]) this.#ledger.book(this.#slots[piece], -this.#loads[piece]);
    this.#first[piece] = first;
    if (!first) return;
    this.#slots[piece] = this.#costs.lastSlot(first.dueOf(piece));
    this.#loads[piece] = this.#costs.loadOf(this.#track, piece, this.#counts[piece] > 1);
    this.#ledger.book(this.#slots[piece], this.#loads[piece]);
  }
}
