import { type Messages, WANTS_LIMITS } from '@rondocast/wire';
import type { TitleFile } from '../outline.js';
import type { Cursor } from '../players/cursor.js';
import type { Playhead } from '../players/playhead.js';
import type { Segment } from '../players/segment-index.js';
import type { Stretch } from '../players/stretch.js';

/** A file that a player is already waiting for is due this long from now. */
export const WAITING_SECONDS = 1;
/** The server needs about this long to send a file that it has just heard of. */
export const NOTICE_SECONDS = 0.25;
/** On a full link a player starts this far behind its deadlines, since a file takes time to arrive and be checked. */
export const SLACK_SECONDS = 0.75;
/** A deadline that has moved by less than this is left as the server has it, if that cannot cause a stall. */
const DRIFT_SECONDS = 1;
/** The margin is capped, because no player buffers far enough ahead to keep a longer one. */
const LONGEST_MARGIN_SECONDS = 20;

const UNSTATED = { origin: NaN };

type Stated = Messages['wants']['cursors'][number];

/** What the server has been told of one cursor, and what it has answered. */
export interface Booking {
  readonly stretch: Stretch;
  next: Segment;
  revision: number;
  /** The server has answered, and has not refused. */
  granted: boolean;
  /** Seconds by which the link cannot meet its deadline. */
  delay: number;
  /** Seconds by which its deadlines come before the player would stall. */
  margin: number;
  /** When media second 0 was due as of the last revision, and the playhead that this was worked out from. */
  stated: { readonly origin: number; readonly playhead?: Playhead };
}

/** Turns cursors into the deadlines that the server books, and revises one only when it has moved. */
export class Bookings {
  readonly #margin: number;
  readonly #isWhole: (file: TitleFile) => boolean;
  #bookings = new Map<Cursor, Booking>();
  /** One counter serves all cursors, so that a cursor that is dropped and comes back never repeats a revision. */
  #revisions = 0;

  constructor(margin: number, isWhole: (file: TitleFile) => boolean) {
    this.#margin = Math.min(margin, LONGEST_MARGIN_SECONDS);
    this.#isWhole = isWhole;
  }

  get all(): ReadonlyMap<Cursor, Booking> {
    return this.#bookings;
  }

  /** Follows the cursors of `stretches`, and drops all others. Says whether the server must be told. */
  update(stretches: Iterable<Stretch>, now: number): boolean {
    const before = this.#bookings;
    const revisions = this.#revisions;
    this.#bookings = new Map();
    for (const stretch of stretches) {
      for (const cursor of stretch.cursors) {
        const { next } = cursor;
        if (!next || this.#bookings.size >= WANTS_LIMITS.cursors) continue;
        const booking = before.get(cursor) ?? {
          stretch,
          next,
          revision: 0,
          granted: false,
          delay: 0,
          margin: 0,
          stated: UNSTATED,
        };
        booking.next = next;
        this.#revise(booking, now);
        this.#bookings.set(cursor, booking);
      }
    }
    return this.#revisions !== revisions || this.#bookings.size !== before.size;
  }

  /** The cursors as they are now. A server that has restarted books them from this. */
  state(now: number): Stated[] {
    return Array.from(this.#bookings, ([{ id }, booking]) => {
      const { stretch, revision } = booking;
      const { id: player, playing } = stretch.player;
      const origin = this.#originOf(booking);
      let { next } = booking;
      // The server books nothing in the past, so a file that is here and overdue would move all later deadlines.
      const isPast = ({ file, start }: Segment): boolean =>
        origin + start < now + NOTICE_SECONDS && this.#isWhole(file);
      while (isPast(next) && next.number + 1 < next.trackSegments.length)
        next = next.trackSegments[next.number + 1];
      const dueIn = Math.round(1000 * (origin + next.start - now)) / 1000;
      return { id, player, stretch: stretch.number, revision, file: next.file.index, dueIn, playing };
    });
  }

  /**
   * Records the server's answers to the cursors in `stated`. Returns the refused stretches, each with the seconds
   * after which to retry.
   */
  grant(stated: readonly Stated[], answers: Messages['grants']['cursors']): Map<Stretch, number> {
    const ids = new Set(stated.map(({ id }) => id));
    const byId = new Map(answers.map((answer) => [answer.id, answer]));
    const refused = new Map<Stretch, number>();
    for (const [{ id }, booking] of this.#bookings) {
      const { delay = 0, retryAfter } = byId.get(id) ?? {};
      if (retryAfter !== undefined) {
        refused.set(booking.stretch, retryAfter);
        // If its player has been given media in the meantime, it is stated anew and cannot be refused again.
        booking.stated = UNSTATED;
      } else if (ids.has(id)) booking.granted = true;
      if (byId.has(id)) booking.delay = delay;
    }
    return refused;
  }

  #revise(booking: Booking, now: number): void {
    const { playhead, isWaiting } = booking.stretch;
    const restarted = booking.stated.playhead !== playhead;
    if (restarted || isWaiting) booking.margin = 0;
    else if (booking.margin === 0 && this.#affordsMargin(booking, now)) booking.margin = this.#margin;
    const origin = this.#originOf(booking);
    // The deadline of a waiting player moves with the clock. Reporting each move would postpone its file for ever.
    const sooner = booking.stated.origin - origin;
    const moved =
      !isWaiting && (Math.abs(sooner) > DRIFT_SECONDS || sooner > booking.margin + NOTICE_SECONDS);
    if (!restarted && !moved) return;
    booking.revision = this.#revisions++;
    booking.stated = { origin, playhead };
  }

  /** Whether every file that the margin would make due too soon to send is already here. */
  #affordsMargin({ stretch, next }: Booking, now: number): boolean {
    for (let number = next.number; number < next.trackSegments.length; number++) {
      const { file, start } = next.trackSegments[number];
      if (stretch.playhead.timeOf(start) - now >= this.#margin + NOTICE_SECONDS) break;
      if (!this.#isWhole(file)) return false;
    }
    return true;
  }

  /** When media second 0 is due. A segment is due at this time plus its start. */
  #originOf({ stretch, margin, delay }: Booking): number {
    // A player that the link delayed starts `SLACK_SECONDS` behind its deadlines. They stay that much earlier than
    // its playhead, or the slack would be lost.
    const early = Math.max(margin, delay > 0 ? SLACK_SECONDS : 0);
    return stretch.playhead.timeOf(0) + (stretch.isWaiting ? WAITING_SECONDS : -early);
  }
}
