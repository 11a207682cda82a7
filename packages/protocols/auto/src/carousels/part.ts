import { type Reception, slotOf, TIME_TOLERANCE } from '@rondocast/model';
import type { Part, Send } from '../part.js';
import type { CarouselLayout, Lane } from './layout.js';

/**
 * Pieces in one cycle of a lane. A lane stops only at the end of a piece, and with this many, little is sent
 * that nobody needs.
 */
const PIECES = 64;

/** A lane that goes round while anyone listens, and later takes up where it stopped. */
class Carousel {
  readonly #lane: Lane;
  readonly #channel: number;
  readonly #pieces: number;
  readonly #send: Send;
  /** Pieces are counted on from cycle to cycle. Piece 0 of the count starts at `#origin`. */
  #origin = -Infinity;
  #sent = 0;
  #needed = 0;

  constructor(lane: Lane, channel: number, shortestSegment: number, send: Send) {
    this.#lane = lane;
    this.#channel = channel;
    this.#pieces = Math.max(1, Math.min(PIECES, Math.floor((lane.to - lane.from) / shortestSegment)));
    this.#send = send;
  }

  /** Keeps the lane going for a whole cycle from `start`. */
  runFrom(start: number): void {
    const pieceTime = this.#lane.cycle / this.#pieces;
    this.sendBefore(start);
    if (this.#timeOf(this.#needed) <= start) {
      this.#sent = this.#needed % this.#pieces;
      this.#origin = start - this.#sent * pieceTime;
    }
    this.#needed = Math.ceil((start - this.#origin - TIME_TOLERANCE / 100) / pieceTime) + this.#pieces;
  }

  sendBefore(time: number): void {
    const { from, to } = this.#lane;
    const pieces = this.#pieces;
    const position = (piece: number): number =>
      piece === pieces ? to : from + ((to - from) * piece) / pieces;
    while (this.#sent < this.#needed && this.#timeOf(this.#sent) < time) {
      const first = this.#sent % pieces;
      const count = Math.min(this.#needed - this.#sent, pieces - first);
      const [start, end] = [this.#timeOf(this.#sent), this.#timeOf(this.#sent + count)];
      this.#send({ channel: this.#channel, start, end, from: position(first), to: position(first + count) });
      this.#sent += count;
    }
  }

  #timeOf(piece: number): number {
    return this.#origin + (piece * this.#lane.cycle) / this.#pieces;
  }
}

/** Runs the lanes on the channels from 0. */
export function carouselPart(
  { lanes, lead, tick }: CarouselLayout,
  shortestSegment: number,
  send: Send,
): Part {
  const carousels = lanes.map((lane, channel) => new Carousel(lane, channel, shortestSegment, send));
  let latest: Reception | undefined;
  return {
    serve(time) {
      const opens = tick > 0 ? (slotOf(time, tick) + 1) * tick : time;
      const play = opens + lead;
      if (latest?.play === play) return latest;
      const listens = lanes.map(({ from, cycle }, channel) => {
        const start = Math.max(opens, play + from - cycle);
        carousels[channel].runFrom(start);
        return { channel, start, end: play + from };
      });
      latest = { play, listens };
      return latest;
    },
    advance: (time) => carousels.forEach((carousel) => carousel.sendBefore(time)),
  };
}
