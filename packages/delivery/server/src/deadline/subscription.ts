import { firstIndex } from '@rondocast/core';
import { Cursor, Listener, type SharedLink, withLeastDelay } from '@rondocast/edf';
import type { Messages } from '@rondocast/wire';
import { type LinkTrack, SLOT_SECONDS } from '../link/budget.js';
import type { TrackFiles } from './file-index.js';

/** A file that was sent this lately may still be on its way, so a gateway that does not list it has not lost it. */
const UNDER_WAY_SECONDS = 15;

type Holds = Messages['wants']['holds'];

/** What one gateway wants and has of one track. */
export class Subscription {
  readonly files: TrackFiles;
  readonly track: LinkTrack;
  listener: Listener;
  /** By the gateway's number for each. */
  readonly cursors = new Map<number, Cursor>();
  /** When each piece that lately went by HTTP was granted or fetched. */
  readonly byHttp = new Map<number, number>();
  readonly #link: SharedLink;

  constructor(files: TrackFiles, track: LinkTrack, link: SharedLink, now: number) {
    this.files = files;
    this.track = track;
    this.listener = new Listener(track, now);
    this.#link = link;
  }

  /** A cursor that still lacks `piece`, the one that needs it soonest. */
  cursorFor(piece: number): Cursor | undefined {
    let first: Cursor | undefined;
    for (const cursor of this.cursors.values()) {
      if (cursor.wants(piece) && cursor.offset < (first?.offset ?? Infinity)) first = cursor;
    }
    return first;
  }

  /**
   * Books a cursor that needs `piece` at `due`, or up to `patience` seconds later. Gives the time that it got, or
   * nothing if the link has no room by then.
   */
  book(id: number, piece: number, due: number, patience: number): number | undefined {
    const link = this.#link;
    const soonest = Math.max(due, link.soonestDue);
    const cursor = withLeastDelay(
      { step: 2 * SLOT_SECONDS, patience },
      (delay) => {
        const attempt = new Cursor(this.listener, this.files.pieces.edges[piece], soonest + delay);
        return link.admit(attempt) ? attempt : undefined;
      },
      (attempt) => link.cut(attempt),
    );
    if (cursor) this.cursors.set(id, cursor);
    return cursor?.play;
  }

  /** Moves a cursor's deadline as near to `due` as the link allows, and never later than it was unless asked. */
  rebook(id: number, before: Cursor, piece: number, due: number): number {
    const promised = Math.max(due, before.dueOf(piece));
    this.drop(id);
    const booked = this.book(id, piece, due, promised - Math.max(due, this.#link.soonestDue));
    if (booked !== undefined) return booked;
    this.#insist(id, piece, promised);
    return promised;
  }

  drop(id: number): void {
    const cursor = this.cursors.get(id);
    if (cursor) this.#link.cut(cursor);
    this.cursors.delete(id);
  }

  /**
   * Takes the gateway's word for what it has. `nexts` gives the piece that each cursor needs next. If the gateway
   * has dropped or missed something ahead of one, its cursors are booked afresh for the same times.
   */
  hear(holds: Holds, nexts: ReadonlyMap<number, number>, now: number): void {
    const stated = this.#statedPieces(holds);
    const lately = now - UNDER_WAY_SECONDS;
    for (const [piece, time] of this.byHttp) if (time < lately) this.byHttp.delete(piece);
    let hasLost = false;
    for (let piece = Math.min(stated.length, ...nexts.values()); piece < stated.length && !hasLost; piece++) {
      const isUnderWay =
        this.track.sentAt[piece] >= Math.max(lately, this.listener.since) || this.byHttp.has(piece);
      hasLost = !stated[piece] && !this.listener.lacks(piece) && !isUnderWay;
    }
    if (!hasLost) {
      stated.forEach(
        (isHeld, piece) => isHeld && this.listener.lacks(piece) && this.#link.hold(this.listener, piece),
      );
      return;
    }
    const cursors = [...this.cursors];
    for (const [id] of cursors) this.drop(id);
    this.listener = new Listener(this.track, Math.max(lately, this.listener.since));
    stated.forEach((isHeld, piece) => (isHeld || this.byHttp.has(piece)) && this.listener.hold(piece));
    for (const [id, cursor] of cursors) {
      const piece = nexts.get(id);
      if (piece !== undefined) this.#insist(id, piece, cursor.dueOf(piece));
    }
  }

  #insist(id: number, piece: number, due: number): void {
    const cursor = new Cursor(this.listener, this.files.pieces.edges[piece], due);
    this.#link.insist(cursor);
    this.cursors.set(id, cursor);
  }

  #statedPieces(holds: Holds): Uint8Array {
    const { files, track } = this.files;
    const pieceFrom = (index: number): number =>
      firstIndex(files.length, (piece) => files[piece].index >= index);
    const stated = new Uint8Array(files.length);
    for (const range of holds)
      if (range.track === track) stated.fill(1, pieceFrom(range.from), pieceFrom(range.to));
    return stated;
  }
}
