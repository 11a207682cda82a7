import { type Clock, type Range, type RangeSet, REPAIR_LIMITS } from '@rondocast/wire';
import { ServerError } from './sources/client.js';

const RETRY_SECONDS = 0.5;
/** Small enough that a jump does not queue long behind older repair. */
const BATCH_BYTES = REPAIR_LIMITS.bytes / 2;

/** The first gaps of `held` within `spans`, as many as one request may ask for. */
export function batchOf(held: RangeSet, spans: readonly Range[]): Range[] {
  const gaps = spans
    .map(([start, end]) => held.gaps(start, end, REPAIR_LIMITS.ranges))
    .find(({ length }) => length);
  const batch: Range[] = [];
  let room = BATCH_BYTES;
  for (const [start, end] of gaps ?? []) {
    if (room > 0) batch.push([start, Math.min(end, start + room)]);
    room -= end - start;
  }
  return batch;
}

/** Fetches over HTTP what multicast did not bring, one request at a time. */
export class Repairer {
  readonly #fetch: (ranges: readonly Range[]) => AsyncIterable<Uint8Array>;
  readonly #store: (offset: number, bytes: Uint8Array) => void;
  readonly #clock: Clock;
  #work: Promise<void> | undefined;
  #restUntil = -Infinity;

  constructor(
    fetch: (ranges: readonly Range[]) => AsyncIterable<Uint8Array>,
    store: (offset: number, bytes: Uint8Array) => void,
    clock: Clock,
  ) {
    this.#fetch = fetch;
    this.#store = store;
    this.#clock = clock;
  }

  /** Fetches batch after batch until `next` gives an empty one. Does nothing if it is already at work. */
  start(next: () => Range[]): void {
    if (this.#work || this.#clock.now() < this.#restUntil) return;
    this.#work = this.#run(next).finally(() => (this.#work = undefined));
  }

  async idle(): Promise<void> {
    await this.#work;
  }

  async #run(next: () => Range[]): Promise<void> {
    try {
      for (let full = true; full;) {
        const ranges = next();
        if (ranges.length === 0) return;
        full = (await this.#take(ranges)) === BATCH_BYTES || ranges.length === REPAIR_LIMITS.ranges;
      }
    } catch (error) {
      // The subscription tells the user when the server is away.
      const retryAfter = error instanceof ServerError ? error.retryAfter : undefined;
      this.#restUntil = this.#clock.now() + (retryAfter ?? RETRY_SECONDS);
    }
  }

  async #take(ranges: readonly Range[]): Promise<number> {
    let index = 0;
    let at = ranges[0][0];
    let total = 0;
    for await (const chunk of this.#fetch(ranges)) {
      for (let used = 0; used < chunk.length && index < ranges.length;) {
        const piece = chunk.subarray(used, used + ranges[index][1] - at);
        this.#store(at, piece);
        used += piece.length;
        total += piece.length;
        at += piece.length;
        if (at === ranges[index][1]) at = ranges.at(++index)?.[0] ?? 0;
      }
    }
    return total;
  }
}
