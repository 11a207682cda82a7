import { type Pieces, type Sending, SharedLink, Track } from '@rondocast/edf';
import { steadyShare } from './cap.js';
import { ANSWER_BYTES, type LinkCoding, multicastCost, tcpCost } from './coding.js';

/** The link decides what to send this often. A player who waits on a busy link waits up to this much longer. */
export const SLOT_SECONDS = 0.1;

/** The budget stays a little under the cap's steady rate, so that the sender can catch up after a hitch. */
const SPARE_SHARE = 0.005;

/** A track on the server's link, which is told when each of its pieces is to go. */
export class LinkTrack extends Track {
  readonly send: (sending: Sending) => void;

  constructor(pieces: Pieces, send: (sending: Sending) => void) {
    super(pieces);
    this.send = send;
  }
}

/**
 * The server's link as the scheduler sees it: one budget for all titles, in bytes down to IP. Files sent by
 * deadline are booked one by one, and a protocol's schedule reserves a rate.
 */
export class Budget {
  readonly link: SharedLink;
  /** Infinity if there is no cap. */
  readonly bitsPerSecond: number;
  /** What schedules may take together. The rest is kept for repair, which their viewers cannot do without. */
  readonly #forSchedules: number;
  readonly #coding: LinkCoding;
  #broadcast = 0;

  constructor({ link, repairRate }: { link: number; repairRate: number }, coding: LinkCoding) {
    this.#coding = coding;
    this.bitsPerSecond = link * (steadyShare(link) - SPARE_SHARE);
    this.#forSchedules = Math.min(link - repairRate, this.bitsPerSecond);
    this.link = new SharedLink({
      slot: SLOT_SECONDS,
      unicast: true,
      airTime: ({ pieces }, piece, several) => {
        const bytes = pieces.bits[piece] / 8;
        return this.#airTime(several ? multicastCost(coding, bytes) : tcpCost(coding, bytes) + ANSWER_BYTES);
      },
      send: (sending) => (sending.track as LinkTrack).send(sending),
    });
  }

  get isCapped(): boolean {
    return this.bitsPerSecond < Infinity;
  }

  /** Bits a second that periodic broadcasts leave for other schedules. */
  get room(): number {
    return this.#forSchedules - this.#broadcast;
  }

  /** Counts an HTTP answer that was not booked. */
  spend(bytes: number): void {
    if (this.isCapped) this.link.spend(this.#airTime(tcpCost(this.#coding, bytes) + ANSWER_BYTES));
  }

  /** Sets a rate aside for a schedule, or gives it back if it is negative. Returns whether everything still fits. */
  reserve(bitsPerSecond: number, start: number, end: number): boolean {
    return !this.isCapped || this.link.reserve(bitsPerSecond / this.#forSchedules, start, end);
  }

  /** As `reserve`, for a broadcast that has no end. */
  reserveForGood(bitsPerSecond: number): boolean {
    if (!this.isCapped) return true;
    this.#broadcast += bitsPerSecond;
    return this.link.reserveForGood(bitsPerSecond / this.bitsPerSecond) && this.room >= -1;
  }

  #airTime(bytes: number): number {
    return (8 * bytes) / this.bitsPerSecond;
  }
}
