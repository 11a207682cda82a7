import { BitRing, ringSize } from './bit-ring.js';
import { lastSlot, type Reservations } from './reservations.js';
import { Vacancies } from './vacancies.js';

/** `count` neighbouring segments, sent back to back on one channel from `slot` on. */
export interface Run {
  readonly channel: number;
  readonly slot: number;
  readonly segment: number;
  readonly count: number;
}

const NONE = -1;

/**
 * Decides which segments go out in which slot.
 *
 * A segment that someone needs starts out in its last reserved slot before the deadline, and only ever moves
 * to a vacancy. So no slot is overfull and no deadline is missed, whatever is asked later.
 */
export class Calendar {
  readonly #reservations: Reservations;
  readonly #send: (run: Run) => void;
  readonly #vacancies: Vacancies;
  /** The segments that have no booking. */
  readonly #unbooked: BitRing;
  /** For each slot, the head of a list of its segments, which goes on in `#next`. */
  readonly #first: Int32Array;
  readonly #next: Int32Array;
  readonly #slots: Float64Array;
  readonly #deadlines: Float64Array;
  /** 1 for a booking that has been sent ahead as part of a run, and so cannot move. */
  readonly #fixed: Uint8Array;
  readonly #channelFreeFrom: number[];
  #bookings = 0;
  #now = -1;

  constructor(reservations: Reservations, send: (run: Run) => void) {
    const { channels, segments, delaySlots, spare } = reservations;
    const horizon = delaySlots + segments;
    this.#reservations = reservations;
    this.#send = send;
    this.#vacancies = new Vacancies(spare, horizon);
    this.#unbooked = new BitRing(ringSize(segments));
    this.#first = new Int32Array(ringSize(horizon)).fill(NONE);
    this.#next = new Int32Array(segments);
    this.#slots = new Float64Array(segments).fill(NONE);
    this.#deadlines = new Float64Array(segments);
    this.#fixed = new Uint8Array(segments);
    this.#channelFreeFrom = new Array<number>(channels).fill(0);
    for (let segment = 0; segment < segments; segment++) this.#unbooked.add(segment);
  }

  /** Sends all that is booked up to and including `slot`. */
  advance(slot: number): void {
    while (this.#now < slot && this.#bookings > 0) this.#open(++this.#now);
    this.#now = Math.max(this.#now, slot);
  }

  /** Books every segment that a viewer who asks during `slot` would otherwise miss. */
  request(slot: number): void {
    this.advance(slot);
    this.#vacancies.moveTo(slot);
    const { segments, delaySlots, reserved } = this.#reservations;
    // Go backwards from the end of the video, because the reserved slots that late segments give up are near
    // the deadlines of early ones.
    for (let segment = segments; (segment = this.#unbooked.greatest(NONE, segment - 1)) !== NONE;) {
      const deadline = slot + delaySlots + segment;
      const { period } = reserved[segment];
      const held = lastSlot(reserved[segment], deadline);
      for (let unneeded = held - period; unneeded > slot; unneeded -= period)
        this.#vacancies.release(unneeded);
      this.#unbooked.delete(segment);
      this.#bookings++;
      this.#deadlines[segment] = deadline;
      this.#book(segment, this.#vacancies.postpone(held, deadline));
    }
  }

  #book(segment: number, slot: number): void {
    const index = slot & (this.#first.length - 1);
    this.#slots[segment] = slot;
    this.#next[segment] = this.#first[index];
    this.#first[index] = segment;
  }

  #open(slot: number): void {
    const index = slot & (this.#first.length - 1);
    let following = this.#first[index];
    this.#first[index] = NONE;
    while (following !== NONE) {
      const segment = following;
      following = this.#next[segment];
      if (!this.#fixed[segment]) {
        // A later slot may have come free since the booking was made.
        const later = this.#vacancies.postpone(slot, this.#deadlines[segment]);
        if (later > slot) {
          this.#book(segment, later);
          continue;
        }
        this.#sendRun(segment, slot);
      }
      this.#fixed[segment] = 0;
      this.#unbooked.add(segment);
      this.#bookings--;
    }
  }

  #sendRun(segment: number, slot: number): void {
    let count = 1;
    while (this.#slots[segment + count] === slot + count && !this.#fixed[segment + count]) {
      this.#fixed[segment + count++] = 1;
    }
    const channel = this.#channelFreeFrom.findIndex((from) => from <= slot);
    this.#channelFreeFrom[channel] = slot + count;
    this.#send({ channel, slot, segment, count });
  }
}
