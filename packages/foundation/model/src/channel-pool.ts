import { Heap } from '@rondocast/core';

/** Numbers the channels of streams that come and go, always with the lowest number that is free. */
export class ChannelPool {
  readonly #free = new Heap<number>();
  readonly #ending = new Heap<number>();
  #unused: number;

  /** Channels below `first` are left to the caller. */
  constructor(first = 0) {
    this.#unused = first;
  }

  /** A channel that is free from `time` on. It stays taken until it is released. */
  acquire(time: number): number {
    while (this.#ending.leastKey <= time) {
      const channel = this.#ending.pop();
      this.#free.push(channel, channel);
    }
    return this.#free.size > 0 ? this.#free.pop() : this.#unused++;
  }

  /** `channel` is free from `time` on, which may lie ahead. Times given to `acquire` must not step back. */
  release(channel: number, time: number): void {
    this.#ending.push(time, channel);
  }
}
