import { Heap } from '@rondocast/core';
import type { Clock } from '@rondocast/wire';
import { Alarm } from '../alarm.js';
import type { Cap } from './cap.js';
import { type LinkCoding, tcpCost, wholeSegments } from './coding.js';

/** Waking more often would cost more than writing does. */
const TICK_SECONDS = 0.003;
const LARGEST_TURN_BYTES = 2 ** 16;

/**
 * Lets HTTP answers take turns at what multicast leaves of the link, the earliest deadline first. Only an answer that
 * is due at -Infinity goes before a packet: it is a few packets' worth, and a gateway can do nothing until it has it.
 */
export class HttpPacer {
  /** The most that an answer should write in one turn. Infinity if there is no cap. */
  readonly turnBytes: number;
  readonly #turns = new Heap<{ cost: number; grant: () => void }>();
  readonly #cap: Cap;
  readonly #coding: LinkCoding;
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  /** An urgent turn that has been paid for on credit. */
  #reserved: { readonly at: number; readonly grant: () => void } | undefined;

  constructor(cap: Cap, coding: LinkCoding, clock: Clock) {
    const { burstBytes } = cap;
    this.turnBytes =
      burstBytes < Infinity ? wholeSegments(coding, Math.min(LARGEST_TURN_BYTES, burstBytes / 3)) : Infinity;
    this.#cap = cap;
    this.#coding = coding;
    this.#clock = clock;
    this.#alarm = new Alarm(clock);
  }

  /** Resolves when `bytes` may be written to a connection. `due` is when the gateway needs them. */
  async turn(bytes: number, due: number): Promise<void> {
    if (this.turnBytes === Infinity) return;
    await new Promise<void>((grant) => {
      this.#turns.push(due, { cost: tcpCost(this.#coding, bytes), grant });
      this.#alarm.ring(-Infinity);
    });
  }

  run(signal: AbortSignal): Promise<void> {
    return this.#alarm.repeat(() => Math.max(TICK_SECONDS, this.#grant(this.#clock.now())), signal);
  }

  /** Grants the turns that there is room for, and gives the seconds until there may be more. */
  #grant(now: number): number {
    if (this.#reserved && this.#reserved.at > now) return this.#reserved.at - now;
    this.#reserved?.grant();
    this.#reserved = undefined;
    while (this.#turns.size > 0) {
      const isUrgent = this.#turns.leastKey === -Infinity;
      if (!isUrgent && this.#cap.packetWaits) return 0;
      const delay = this.#cap.take(this.#turns.peek().cost, now, isUrgent);
      if (delay === 0) this.#turns.pop().grant();
      else {
        if (isUrgent) this.#reserved = { at: now + delay, grant: this.#turns.pop().grant };
        return delay;
      }
    }
    return Infinity;
  }
}
