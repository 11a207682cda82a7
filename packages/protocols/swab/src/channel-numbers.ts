import { ChannelPool } from '@rondocast/model';

/** Numbers the channels of a broadcast and those of short streams beside it, when neither count is known. */
export class ChannelNumbers {
  readonly #pool = new ChannelPool();

  /** The broadcast has the even numbers. */
  ofBroadcast(channel: number): number {
    return 2 * channel;
  }

  /** An odd number that is free from `now`, and is taken until `end`. */
  borrow(now: number, end: number): number {
    const channel = this.#pool.acquire(now);
    this.#pool.release(channel, end);
    return 2 * channel + 1;
  }
}
