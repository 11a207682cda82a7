import { firstIndex } from '@rondocast/core';
import { TIME_TOLERANCE } from '@rondocast/model';
import { type Destination, groupOf, OBJECT_SECONDS } from '@rondocast/wire';
import type { Moment } from '../alarm.js';
import type { TitleFile, TitleLayout } from '../outline.js';
import type { Tuning } from '../sources/source.js';

/** A join must take effect before the object in which a listen starts, whatever the error of the clock. */
const JOIN_AHEAD_SECONDS = OBJECT_SECONDS + 1;
/** Bytes that a schedule failed to bring are fetched in pieces of at most this many seconds. */
const PIECE_SECONDS = 0.5;

/** When a schedule brings which bytes, and when they may be played. It gives times on the gateway's own clock. */
export class Timeline {
  /** When the scheduler took the request, on the title's clock. */
  readonly arrival: number;
  /** The first part that the viewer gets. A live event may no longer offer its beginning. */
  readonly from: number;
  /** The server may replace the tuning, but never with one that brings media later. */
  tuning: Tuning;
  readonly #layout: TitleLayout;
  /** When media second 0 plays, on the title's clock. A player is one whole part and the margin behind the schedule. */
  readonly #origin: number;

  constructor(layout: TitleLayout, tuning: Tuning, margin: number) {
    const { play, from: offered = 0 } = tuning.reception;
    this.#layout = layout;
    this.tuning = tuning;
    this.arrival = tuning.arrival;
    this.from = layout.parts.find(({ start }) => start >= offered - TIME_TOLERANCE)?.start ?? offered;
    this.#origin = play - offered + layout.longestPart + margin;
  }

  /** When a player may play `position` without stalling later. */
  playsAt(position: number, now: number): number {
    return this.#local(this.#origin + position, now);
  }

  /** The offset up to which the schedule should have brought the title `patience` seconds ago. */
  broughtTo(patience: number): number {
    const { play, from = 0 } = this.tuning.reception;
    return this.#layout.offsetAt(from + this.tuning.now() - play - patience);
  }

  /** When the schedule has brought a piece of `file` that starts at `offset`. */
  bringsAt(file: TitleFile, offset: number, now: number): number {
    const layout = this.#layout;
    const { play, from = 0 } = this.tuning.reception;
    const { start, end } =
      layout.parts[firstIndex(layout.parts.length, (part) => layout.parts[part].start >= file.position)];
    const [first, past] = [layout.offsetAt(start), layout.offsetAt(end)];
    const positionOf = (byte: number): number => start + ((end - start) * (byte - first)) / (past - first);
    const position = Math.min(positionOf(offset) + PIECE_SECONDS, positionOf(file.offset + file.bytes));
    return this.#local(play - from + position, now);
  }

  /** The groups to be in. Each is kept for `linger` seconds after its listen. */
  groups(linger: number, moment: Moment): Destination[] {
    const { session, reception } = this.tuning;
    const has = (time: number): boolean => moment.reached(this.#local(time, moment.now));
    return reception.listens
      .filter(({ start, end }) => has(start - JOIN_AHEAD_SECONDS) && !has(end + linger))
      .map(({ channel }) => ({
        group: groupOf(session, channel),
        port: session.port,
        source: session.source,
      }));
  }

  #local(time: number, now: number): number {
    return now + time - this.tuning.now();
  }
}
