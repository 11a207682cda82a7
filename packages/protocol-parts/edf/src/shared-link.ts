import { Heap } from '@rondocast/core';
import { slotOf, TIME_TOLERANCE } from '@rondocast/model';
import { Bookings, type LinkCosts } from './bookings.js';
import { Ledger, LOAD_TOLERANCE } from './ledger.js';
import type { Cursor, Listener, Track } from './track.js';

/**
 * Sending as late as possible lets the most viewers share a piece, but leaves no spare capacity for a burst
 * of requests. So the link sends ahead of time until what remains would fit in this share of it.
 */
const RELAXED_SHARE = 0.5;

/** How a {@link SharedLink} measures pieces, and where its decisions go. */
export interface LinkSettings {
  /** Seconds. The link decides what to send once in each slot. */
  readonly slot: number;
  /** The seconds for which a piece would fill the link. `several` is true when it may go by multicast. */
  airTime(track: Track, piece: number, several: boolean): number;
  /** A piece that one listener wants goes to it alone, and the others on its track do not hear it. */
  readonly unicast?: boolean;
  /** The share of the link that work-ahead leaves free for `reserve` to find in the slot under way. Default 0. */
  readonly headroom?: number;
  /** Called once for each piece that the link decides to send. */
  send(sending: Sending): void;
}

/** The decision to send one piece. */
export interface Sending {
  /** The track that the piece belongs to. */
  readonly track: Track;
  /** An index into the track's pieces, from 0. */
  readonly piece: number;
  /** When the first cursor that wants it needs it. */
  readonly due: number;
  /** With `unicast`, the listener that alone wants it. */
  readonly only?: Listener;
  /** The start of each slot in which it goes, with the share of the piece that has gone by the end of that slot. */
  readonly slots: readonly { readonly start: number; readonly done: number }[];
}

/**
 * One capped link that any number of tracks share, earliest deadline first. A cursor is admitted only if all that
 * is wanted fits even when everyone plays on to the end, so no admitted cursor ever gets a piece late.
 */
export class SharedLink {
  readonly #settings: LinkSettings;
  readonly #costs: LinkCosts;
  readonly #ledger = new Ledger(RELAXED_SHARE);
  readonly #bookings = new WeakMap<Track, Bookings>();
  /**
   * Keyed by the time at which each needs its next piece. A key may be out of date and too early. It is
   * corrected when it reaches the front.
   */
  readonly #cursors = new Heap<Cursor>();
  readonly #hurried = new Heap<{ cursor: Cursor; piece: number }>();
  /** The share of the slot under way that is still free. */
  #spare = 1;

  constructor(settings: LinkSettings) {
    this.#settings = settings;
    this.#costs = {
      // A piece goes out evenly over a slot, so that slot must be over before the piece is played.
      lastSlot: (time) => slotOf(time, settings.slot) - 1,
      loadOf: (track, piece, several) => settings.airTime(track, piece, several) / settings.slot,
    };
  }

  /** The soonest that a piece can be due, if it is not on its way yet: the end of the next slot to be decided. */
  get soonestDue(): number {
    return (this.#ledger.slot + 1) * this.#settings.slot;
  }

  /** The start of the next slot, or infinity if nothing is wanted. `advance` has nothing to do until it has passed. */
  get nextDecision(): number {
    return this.#cursors.size > 0 ? this.#ledger.slot * this.#settings.slot : Infinity;
  }

  /** Books all that `cursor` lacks, if it fits. A cursor that was turned down cannot be offered again. */
  admit(cursor: Cursor): boolean {
    const { listener } = cursor;
    const bookings = this.#bookingsOf(listener.track);
    for (let piece = cursor.next; piece < cursor.end; piece++) {
      const isLate = bookings.wholeAt[piece] > cursor.dueOf(piece) + TIME_TOLERANCE;
      if (isLate && !listener.lacks(piece) && !listener.holds(piece)) return false;
    }
    if (!cursor.skipHeld()) return true;
    if (this.#costs.lastSlot(cursor.dueOf(cursor.next)) < this.#ledger.slot) return false;
    // Unbooked traffic, such as repairs, can leave the link overloaded. A cursor is then still admitted if it
    // does not make the overload worse.
    const allowed = Math.max(this.#ledger.capacity, this.#ledger.backlog().least) + LOAD_TOLERANCE;
    bookings.add(cursor);
    if (this.#ledger.backlog().least > allowed) {
      bookings.cut(cursor, 0);
      return false;
    }
    this.#cursors.push(cursor.dueOf(cursor.next), cursor);
    return true;
  }

  /** The cursor needs nothing from piece `end` on, or by default nothing more at all. */
  cut(cursor: Cursor, end = 0): void {
    this.#bookingsOf(cursor.listener.track).cut(cursor, end);
  }

  /**
   * Books all that `cursor` lacks, even if it does not fit. Use it for a cursor that replaces one that was
   * admitted.
   */
  insist(cursor: Cursor): void {
    if (!cursor.skipHeld()) return;
    this.#bookingsOf(cursor.listener.track).add(cursor);
    this.#cursors.push(cursor.dueOf(cursor.next), cursor);
  }

  /**
   * Sends `piece` ahead of its deadline, as soon as that puts no other deadline at risk. If the slot under way has
   * room for all of it, that is at `time`, which must lie in that slot.
   */
  hurry(cursor: Cursor, piece: number, time?: number): void {
    if (!cursor.wants(piece)) return;
    const { track } = cursor.listener;
    const fitsNow = time !== undefined && this.#costs.loadOf(track, piece, true) <= this.#spare;
    if (fitsNow) this.#send(track, piece, this.#spare, time);
    else this.#hurried.push(cursor.dueOf(piece), { cursor, piece });
  }

  /** The listener has received `piece` in some other way. */
  hold(listener: Listener, piece: number): void {
    this.#bookingsOf(listener.track).hold(listener, piece);
  }

  /** Another sender has finished a copy of `piece` that it began at `time`, for all who had the track open. */
  overhear(track: Track, piece: number, time: number): void {
    if (time <= track.sentAt[piece]) return;
    track.sentAt[piece] = time;
    this.#bookingsOf(track).recount(piece);
  }

  /** Whether the listener has all of `piece` at `time`. */
  hasArrived(listener: Listener, piece: number, time: number): boolean {
    const wholeAt = this.#bookingsOf(listener.track).wholeAt[piece];
    return listener.holds(piece) || (!listener.lacks(piece) && wholeAt <= time + TIME_TOLERANCE / 10);
  }

  /**
   * Sets aside `share` of the link from `start` to `end` for a stream with a timing of its own. A negative share
   * gives it back. Returns whether everything still fits; the share is set aside either way.
   */
  reserve(share: number, start: number, end: number): boolean {
    const ledger = this.#ledger;
    const first = slotOf(start, this.#settings.slot);
    const last = slotOf(end - TIME_TOLERANCE, this.#settings.slot);
    let free = Infinity;
    if (first < ledger.slot && last >= ledger.slot - 1) free = this.#spare -= share;
    for (let slot = Math.max(first, ledger.slot); slot <= last; slot++) {
      ledger.fix(slot, share);
      free = Math.min(free, ledger.freeIn(slot));
    }
    return free >= -LOAD_TOLERANCE && ledger.fits();
  }

  /** As `reserve`, from now on and with no end. */
  reserveForGood(share: number): boolean {
    this.#ledger.capacity -= share;
    return this.#ledger.capacity >= -LOAD_TOLERANCE && this.#ledger.fits();
  }

  /** Something that was never booked, such as a repair, fills the link for `airTime` seconds. */
  spend(airTime: number): void {
    const load = airTime / this.#settings.slot;
    const now = Math.min(load, Math.max(0, this.#spare));
    this.#spare -= now;
    for (const part of this.#spread(load - now, this.#ledger.slot)) this.#ledger.fix(part.slot, part.load);
  }

  /** Decides every slot that starts before `time`. */
  advance(time: number): void {
    const ledger = this.#ledger;
    const end = Math.ceil((time - TIME_TOLERANCE / 10) / this.#settings.slot);
    while (ledger.slot < end) {
      if (this.#cursors.size === 0) ledger.skipTo(end - 1);
      this.#fillSlot();
      ledger.finishSlot();
    }
  }

  #fillSlot(): void {
    const ledger = this.#ledger;
    const { capacity } = ledger;
    this.#spare = ledger.freeIn(ledger.slot);
    if (this.#cursors.size === 0) return;
    const { least, relaxed } = ledger.backlog();
    const headroom = this.#settings.headroom ?? 0;
    const isBelow = (load: number): boolean => capacity - this.#spare < load - LOAD_TOLERANCE;
    for (let cursor = this.#peek(); cursor; cursor = this.#peek()) {
      const isDue = this.#costs.lastSlot(cursor.dueOf(cursor.next)) <= ledger.slot;
      const isFree = this.#costs.loadOf(cursor.listener.track, cursor.next, true) === 0;
      if (!(isDue && isFree) && !(this.#spare > LOAD_TOLERANCE && (isDue || isBelow(least)))) break;
      this.#send(cursor.listener.track, cursor.next, this.#spare);
    }
    const isStuck = !this.#sendHurried();
    for (let cursor = this.#peek(); cursor; cursor = this.#peek()) {
      // Sending the more urgent pieces is what makes room for a hurried one.
      if (!isBelow(Math.min(isStuck ? Infinity : relaxed, capacity - headroom))) break;
      if (isStuck && cursor.dueOf(cursor.next) > this.#hurried.leastKey) break;
      this.#send(cursor.listener.track, cursor.next, this.#spare - headroom);
    }
  }

  /** Returns false if one has to wait, because the slots that it would run into are needed for others. */
  #sendHurried(): boolean {
    while (this.#hurried.size > 0 && this.#spare > LOAD_TOLERANCE) {
      const key = this.#hurried.leastKey;
      const next = this.#hurried.pop();
      if (!next.cursor.wants(next.piece)) continue;
      const { track } = next.cursor.listener;
      if (this.#canGoEarly(track, next.piece)) {
        this.#send(track, next.piece, this.#spare);
        continue;
      }
      this.#hurried.push(key, next);
      return false;
    }
    return true;
  }

  #canGoEarly(track: Track, piece: number): boolean {
    const ledger = this.#ledger;
    const bookings = this.#bookingsOf(track);
    const load = this.#costs.loadOf(track, piece, bookings.onlyListenerFor(piece) === undefined);
    if (load <= this.#spare) return true;
    // Try it in the ledger: this slot is then full, and the rest of the piece is fixed in the next ones.
    const booked = this.#costs.lastSlot(bookings.firstFor(piece)?.dueOf(piece) ?? Infinity);
    const parts = [
      { slot: ledger.slot, load: ledger.freeIn(ledger.slot) },
      ...this.#spread(load - this.#spare, ledger.slot + 1),
    ];
    const apply = (sign: number): void => {
      ledger.book(booked, -sign * load);
      for (const part of parts) ledger.fix(part.slot, sign * part.load);
    };
    apply(1);
    const fits = ledger.fits();
    apply(-1);
    return fits;
  }

  /** The cursor that needs a piece soonest, with `next` at that piece. */
  #peek(): Cursor | undefined {
    const cursors = this.#cursors;
    while (cursors.size > 0) {
      const cursor = cursors.peek();
      const wantsMore = cursor.skipHeld();
      if (wantsMore && cursor.dueOf(cursor.next) <= cursors.leastKey) return cursor;
      cursors.pop();
      if (wantsMore) cursors.push(cursor.dueOf(cursor.next), cursor);
      else this.cut(cursor);
    }
    return undefined;
  }

  /** Sends as much of the piece as fits in `room` now. A piece is never interrupted, so the rest follows at once. */
  #send(track: Track, piece: number, room: number, start = this.#ledger.slot * this.#settings.slot): void {
    const ledger = this.#ledger;
    const { slot, unicast } = this.#settings;
    const bookings = this.#bookingsOf(track);
    const due = bookings.firstFor(piece)?.dueOf(piece) ?? Infinity;
    const only = unicast ? bookings.onlyListenerFor(piece) : undefined;
    const load = this.#costs.loadOf(track, piece, !only);
    let sent = load <= room + LOAD_TOLERANCE ? load : room;
    this.#spare -= sent;
    const slots = [{ start, done: sent < load ? sent / load : 1 }];
    for (const part of this.#spread(load - sent, ledger.slot + 1)) {
      ledger.fix(part.slot, part.load);
      sent += part.load;
      slots.push({ start: part.slot * slot, done: sent / load });
    }
    const last = slots[slots.length - 1];
    last.done = 1;
    bookings.settle(piece);
    if (only) only.hold(piece);
    else {
      track.sentAt[piece] = slots[0].start;
      bookings.wholeAt[piece] = last.start + slot;
    }
    this.#settings.send({ track, piece, due, only, slots });
  }

  /** Shares `load` out over what is free in the slots from `first` on. */
  #spread(load: number, first: number): { slot: number; load: number }[] {
    const parts = [];
    const hasRoom = this.#ledger.capacity > LOAD_TOLERANCE;
    for (let slot = first, left = load; left > LOAD_TOLERANCE && hasRoom; slot++) {
      const part = Math.min(left, this.#ledger.freeIn(slot));
      if (part <= LOAD_TOLERANCE) continue;
      parts.push({ slot, load: part });
      left -= part;
    }
    return parts;
  }

  #bookingsOf(track: Track): Bookings {
    let bookings = this.#bookings.get(track);
    if (!bookings) this.#bookings.set(track, (bookings = new Bookings(track, this.#ledger, this.#costs)));
    return bookings;
  }
}
