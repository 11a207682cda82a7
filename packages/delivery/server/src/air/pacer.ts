import { Heap } from '@rondocast/core';
import type { Clock, Destination, Outlet } from '@rondocast/wire';
import { IP_HEADER_BYTES } from './coding.js';
import type { Meter } from './meter.js';
import type { Packets } from './packetizer.js';
import { TokenBucket } from './token-bucket.js';

/** Waking more often would cost more than sending does. */
const TICK_SECONDS = 0.003;
const IDLE_SECONDS = 0.05;
/** The cap holds over any stretch of time, give or take this much of it. */
const BURST_SECONDS = 0.02;
const LARGEST_PACKET_BYTES = 1500;
const LATE_SECONDS = 0.25;
/** By now gateways have asked for repair, and sending would only make the next objects late too. */
export const HOPELESS_SECONDS = 2;

/** Packets to spread evenly from `start` to `end`, on the server's clock. */
export interface Train {
  readonly packets: Packets;
  readonly to: Destination;
  readonly start: number;
  readonly end: number;
  readonly meter: Meter;
  /** Called once no more of its packets will be taken. */
  readonly done?: () => void;
}

interface Progress {
  readonly train: Train;
  readonly packets: Iterator<Uint8Array>;
  sent: number;
  late: boolean;
}

/** Sends each packet at its time, and never more than the cap. */
export class Pacer {
  readonly #queue = new Heap<Progress>();
  readonly #outlet: Outlet;
  readonly #bucket: TokenBucket;

  constructor(outlet: Outlet, bitsPerSecond: number) {
    const bytesPerSecond = Math.min(bitsPerSecond / 8, Number.MAX_SAFE_INTEGER);
    this.#outlet = outlet;
    this.#bucket = new TokenBucket(
      bytesPerSecond,
      Math.max(2 * LARGEST_PACKET_BYTES, bytesPerSecond * BURST_SECONDS),
    );
  }

  add(train: Train): void {
    this.#queue.push(train.start, { train, packets: train.packets[Symbol.iterator](), sent: 0, late: false });
  }

  /** Sends what is due, and gives the seconds until more is. */
  flush(now: number): number {
    const queue = this.#queue;
    while (queue.leastKey <= now) {
      const delay = this.#bucket.delay(LARGEST_PACKET_BYTES, now);
      if (delay > 0) return delay;
      const lateness = now - queue.leastKey;
      const entry = queue.pop();
      const { packets, to, start, end, meter, done } = entry.train;
      if (!entry.late && lateness > LATE_SECONDS) {
        entry.late = true;
        meter.add('lateObjects', 1);
      }
      const next = entry.packets.next();
      if (next.done || lateness > HOPELESS_SECONDS) {
        done?.();
        continue;
      }
      const bytes = next.value.length + IP_HEADER_BYTES;
      this.#bucket.take(bytes, now);
      this.#outlet.send(next.value, to);
      meter.sent(bytes, now);
      if (++entry.sent < packets.length)
        queue.push(start + ((end - start) * entry.sent) / packets.length, entry);
      else done?.();
    }
    return queue.leastKey - now;
  }

  async run(clock: Clock, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await clock.sleep(Math.min(IDLE_SECONDS, Math.max(TICK_SECONDS, this.flush(clock.now()))));
    }
  }
}
