import { ETHERNET_MTU } from './coding.js';

/** After a rest, this much of the link may go at once. The steady rate is lower by as much, so no second exceeds the cap. */
const BURST_SECONDS = 0.02;
/** Bytes a second that are left for what the kernel sends by itself, such as acknowledgements and handshakes. */
const UNPACED_BYTES = 2 * ETHERNET_MTU;

const burstOf = (bytesPerSecond: number): number =>
  Math.max(2 * ETHERNET_MTU, bytesPerSecond * BURST_SECONDS);

/** The share of a link that can be kept full. */
export function steadyShare(bitsPerSecond: number): number {
  const bytesPerSecond = Math.min(bitsPerSecond / 8, Number.MAX_SAFE_INTEGER);
  return Math.max(0.5, 1 - (burstOf(bytesPerSecond) + UNPACED_BYTES) / bytesPerSecond);
}

/**
 * The token bucket that holds multicast and HTTP together to the link. They are sent from different threads, so its
 * state is in shared memory, and each thread makes a `Cap` over the same `memory`.
 */
export class Cap {
  readonly memory: SharedArrayBuffer;
  /** The most that may go at once, or Infinity if there is no cap. */
  readonly burstBytes: number;
  readonly #bytesPerSecond: number;
  /** When all that was taken will have been paid for, in nanoseconds of the server's clock. */
  readonly #paidAt: BigInt64Array;
  readonly #packetWaits: Int32Array;

  constructor(bitsPerSecond: number, memory = new SharedArrayBuffer(12)) {
    this.memory = memory;
    this.burstBytes = burstOf(bitsPerSecond / 8);
    this.#bytesPerSecond = (bitsPerSecond / 8) * steadyShare(bitsPerSecond);
    this.#paidAt = new BigInt64Array(memory, 0, 1);
    this.#packetWaits = new Int32Array(memory, 8, 1);
  }

  /** A multicast packet is due and has found no room. HTTP leaves the link to it. */
  get packetWaits(): boolean {
    return Atomics.load(this.#packetWaits, 0) === 1;
  }

  set packetWaits(waits: boolean) {
    Atomics.store(this.#packetWaits, 0, Number(waits));
  }

  /**
   * Gives the seconds until `bytes` may be sent. If that is 0, they are taken. With `onCredit` they are taken in any
   * case, so that nothing else can get in before them.
   */
  take(bytes: number, now: number, onCredit = false): number {
    if (this.burstBytes === Infinity) return 0;
    for (;;) {
      const before = Atomics.load(this.#paidAt, 0);
      const debt = Math.max(0, Number(before) / 1e9 - now);
      const delay = Math.max(0, debt - Math.max(0, this.burstBytes - bytes) / this.#bytesPerSecond);
      if (delay > 0 && !onCredit) return delay;
      const after = BigInt(Math.ceil(1e9 * (now + debt + bytes / this.#bytesPerSecond)));
      if (Atomics.compareExchange(this.#paidAt, 0, before, after) === before) return delay;
    }
  }
}
