import { Heap } from '@rondocast/core';
import { TIME_TOLERANCE, type Transmission } from '@rondocast/model';
import { type Layout, OBJECT_SECONDS } from '@rondocast/wire';

/** Bytes `from` to `to` of a title, to go out as one object between the clock times `start` and `end`. */
export interface Cut {
  readonly channel: number;
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

interface Queued {
  readonly transmission: Transmission;
  /** It has been cut up to this time. */
  readonly start: number;
}

/**
 * Cuts transmissions into objects. A long one is cut evenly, and short ones that follow on are joined, so an
 * object never pads a segment out and never spans a jump in the media.
 */
export class Cutter {
  readonly #layout: Layout;
  readonly #channels = new Map<number, Heap<Queued>>();

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  /** Whatever lies before `notBefore` is left out. */
  push(transmission: Transmission, notBefore = -Infinity): void {
    const start = Math.max(transmission.start, notBefore);
    if (transmission.end <= start) return;
    const queue = this.#channels.get(transmission.channel) ?? new Heap();
    this.#channels.set(transmission.channel, queue);
    queue.push(start, { transmission, start });
  }

  /** The objects that start before `time`. Transmissions must be known for `OBJECT_SECONDS` beyond it. */
  *take(time: number): Generator<Cut> {
    for (const [channel, queue] of this.#channels) {
      while (queue.leastKey < time) {
        const cut = this.#next(queue);
        if (cut.to > cut.from) yield cut;
      }
      if (queue.size === 0) this.#channels.delete(channel);
    }
  }

  #next(queue: Heap<Queued>): Cut {
    const { transmission: first, start } = queue.pop();
    const pieces = Math.max(1, Math.ceil((first.end - start - TIME_TOLERANCE) / OBJECT_SECONDS));
    let end = pieces === 1 ? first.end : start + (first.end - start) / pieces;
    if (pieces > 1) queue.push(end, { transmission: first, start: end });
    let last = first;
    while (pieces === 1 && queue.leastKey <= end + TIME_TOLERANCE) {
      const next = queue.pop();
      const follows = Math.abs(next.transmission.from - last.to) <= TIME_TOLERANCE;
      if (!follows || next.transmission.end > start + OBJECT_SECONDS + TIME_TOLERANCE) {
        queue.push(next.start, next);
        break;
      }
      last = next.transmission;
      end = last.end;
    }
    return {
      channel: first.channel,
      start,
      end,
      from: this.#offsetAt(first, start),
      to: this.#offsetAt(last, end),
    };
  }

  #offsetAt({ start, end, from, to, constantBitRate }: Transmission, time: number): number {
    const layout = this.#layout;
    if (time >= end) return layout.offsetAt(to);
    const share = (time - start) / (end - start);
    if (!constantBitRate) return layout.offsetAt(from + share * (to - from));
    return layout.offsetAt(from) + Math.round(share * (layout.offsetAt(to) - layout.offsetAt(from)));
  }
}
