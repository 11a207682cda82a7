import type { Segment } from './segment-index.js';

/** A player may have this many requests of one track under way, and they may arrive in any order. */
export const PARALLEL_REQUESTS = 3;
/** A player that has asked for nothing for this long has paused or gone. */
const SILENCE_SECONDS = 15;
/** A player that gave up on a request may repeat it, and one with long segments may ask a little late. */
const GRACE_SECONDS = 2;

/** A player's request for a segment, until it is answered or given up. */
export interface Ask {
  /** What is asked for. */
  readonly segment: Segment;
  /** The cursor that the request belongs to. */
  readonly cursor: Cursor;
  /** The player takes up a track with it, at the place where it already is. To wait for it is no stall. */
  readonly joins: boolean;
}

/** Follows one player's requests along one track. */
export class Cursor {
  /** Names it to the server. It is unique within the title. */
  readonly id: number;
  /** All segments of its track. */
  readonly trackSegments: readonly Segment[];
  /** The requests that are open. */
  readonly asks = new Set<Ask>();
  /** The number of the segment at which it started. */
  first: number;
  /** The end of the media that the player has been given. */
  frontier: number;
  /** When it lapses, unless a request is open. */
  lapsesAt = -Infinity;
  /** When a request of its last came or was answered. */
  activeAt = -Infinity;
  /** The player has had all that a growing playlist lists. */
  starved = false;
  /** Numbers of the segments that were lately asked for. */
  readonly #asked = new Set<number>();
  #last: number;
  #unhanded: number;

  constructor(id: number, { trackSegments, number, start }: Segment) {
    this.id = id;
    this.trackSegments = trackSegments;
    this.first = this.#last = this.#unhanded = number;
    this.frontier = start;
  }

  /** Its track's index in the title. */
  get track(): number {
    return this.trackSegments[0].file.track;
  }

  /** The first segment that the player has yet to be given. */
  get next(): Segment | undefined {
    let number = this.asks.size > 0 ? Infinity : this.#unhanded;
    for (const { segment } of this.asks) number = Math.min(number, segment.number);
    return this.trackSegments.at(number);
  }

  /** The segment after one that the player has passed over. */
  get afterGap(): Segment | undefined {
    for (
      let number = this.#last - 1;
      number >= Math.max(this.first, this.#last - PARALLEL_REQUESTS);
      number--
    ) {
      if (!this.#asked.has(number)) return this.trackSegments[number + 1];
    }
    return undefined;
  }

  /** How many segments a request for `segment` would pass over. Infinity if it cannot be this player's next. */
  distanceTo({ trackSegments, number }: Segment, justStarted: boolean): number {
    if (trackSegments !== this.trackSegments || this.#asked.has(number)) return Infinity;
    if (Math.abs(number - this.#last) > PARALLEL_REQUESTS) return Infinity;
    if (number < this.first) return justStarted ? this.first - number : Infinity;
    return Math.max(0, number - this.#last - 1);
  }

  /** Whether a request for `segment` is open. */
  isAsking(segment: Segment): boolean {
    for (const ask of this.asks) if (ask.segment === segment) return true;
    return false;
  }

  /** Opens a request for `segment`. See `Ask` for `joins`. */
  ask(segment: Segment, joins: boolean, now: number): Ask {
    const ask = { segment, cursor: this, joins };
    this.asks.add(ask);
    this.#asked.add(segment.number);
    this.first = Math.min(this.first, segment.number);
    this.#last = Math.max(this.#last, segment.number);
    for (const number of this.#asked) if (number < this.#last - PARALLEL_REQUESTS) this.#asked.delete(number);
    this.starved = false;
    this.activeAt = now;
    this.see(now);
    return ask;
  }

  /** The player has shown that it is still there. */
  see(now: number): void {
    this.lapsesAt = now + SILENCE_SECONDS;
  }

  /** The player has been given what it asked for. */
  hand(ask: Ask, now: number): void {
    const { number, start, end } = ask.segment;
    this.asks.delete(ask);
    this.activeAt = now;
    this.#unhanded = Math.max(this.#unhanded, number + 1);
    this.frontier = Math.max(this.frontier, end);
    this.lapsesAt = Math.max(this.lapsesAt, now + end - start + GRACE_SECONDS);
  }

  /** The player has given the request up. It may repeat it. */
  abandon(ask: Ask, now: number): void {
    this.asks.delete(ask);
    this.#asked.delete(ask.segment.number);
    this.lapsesAt = now + GRACE_SECONDS;
  }
}
