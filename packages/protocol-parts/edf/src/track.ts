import { pieceAt, type Pieces } from './pieces.js';

/** Media that is scheduled as one: a title, or one of its languages or bit rates. */
export class Track {
  /** The units in which it is sent. */
  readonly pieces: Pieces;
  /** When each piece last began to go out to everyone who has the track open. */
  readonly sentAt: Float64Array;

  constructor(pieces: Pieces) {
    this.pieces = pieces;
    this.sentAt = new Float64Array(pieces.bits.length).fill(-Infinity);
  }
}

/**
 * Someone who has a track open and keeps all that is sent on it. What it has follows from when it came, so
 * sending a piece costs the same for any number of listeners.
 */
export class Listener {
  /** The track that it has open. */
  readonly track: Track;
  /** The clock time at which it opened the track. It has every piece that began to go out since then. */
  readonly since: number;
  /** Pieces that it got in some other way. Most listeners have none. */
  #held: Uint8Array | undefined;

  constructor(track: Track, since: number) {
    this.track = track;
    this.since = since;
  }

  /** Whether it has `piece` from elsewhere than the track's multicast. */
  holds(piece: number): boolean {
    return this.#held !== undefined && this.#held[piece] === 1;
  }

  /** Whether `piece` has yet to be sent for it. */
  lacks(piece: number): boolean {
    return this.track.sentAt[piece] < this.since && !this.holds(piece);
  }

  /**
   * Records that it has `piece` from elsewhere. While the listener has a cursor on a `SharedLink`, call the
   * link's `hold` instead, which also updates the bookings.
   */
  hold(piece: number): void {
    (this.#held ??= new Uint8Array(this.track.sentAt.length))[piece] = 1;
  }
}

/** A listener playing from one position at normal speed. */
export class Cursor {
  /** Who is playing. It decides which pieces are still lacking. */
  readonly listener: Listener;
  /** The media second at which it starts. */
  readonly from: number;
  /** The clock time at which it starts. */
  readonly play: number;
  /** Media second x is due at this time plus x. Of two cursors, the lower offset needs every piece first. */
  readonly offset: number;
  /** @internal It needs nothing before this piece. */
  next: number;
  /** @internal It needs nothing from this piece on. */
  end: number;

  constructor(listener: Listener, from: number, play: number) {
    this.listener = listener;
    this.from = from;
    this.play = play;
    this.offset = play - from;
    this.next = pieceAt(listener.track.pieces, from);
    this.end = listener.track.sentAt.length;
  }

  /** The clock time at which it reaches the start of `piece`. */
  dueOf(piece: number): number {
    return this.offset + this.listener.track.pieces.edges[piece];
  }

  /** Whether it will play `piece`, and lacks it. */
  wants(piece: number): boolean {
    return piece >= this.next && piece < this.end && this.listener.lacks(piece);
  }

  /** @internal Moves `next` past what the listener has. Returns whether it still wants anything. */
  skipHeld(): boolean {
    while (this.next < this.end && !this.listener.lacks(this.next)) this.next++;
    return this.next < this.end;
  }
}
