import { Heap } from '@rondocast/core';
import type { Clock, Destination, Outlet } from '@rondocast/wire';
import { Alarm } from '../alarm.js';
import { IP_HEADER_BYTES, tcpCost, wholeSegments } from './coding.js';
import type { Meter } from './meter.js';
import type { Packets } from './packetizer.js';
import { TokenBucket } from './token-bucket.js';

/** Waking more often would cost more than sending does. */
const TICK_SECONDS = 0.003;
/** After a rest, this much of the link may go at once. The steady rate is lower by as much, so no second exceeds the cap. */
const BURST_SECONDS = 0.02;
const LARGEST_PACKET_BYTES = 1500;
const LARGEST_TURN_BYTES = 2 ** 16;
const LATE_SECONDS = 0.25;
/** By now gateways have asked for repair, and sending would only make the next objects late too. */
export const HOPELESS_SECONDS = 2;

/** Bytes a second that are left for what the kernel sends by itself, such as acknowledgements and handshakes. */
const UNPACED_BYTES = 2 * LARGEST_PACKET_BYTES;

const burstOf = (bytesPerSecond: number): number =>
  Math.max(2 * LARGEST_PACKET_BYTES, bytesPerSecond * BURST_SECONDS);

/** The share of a link that the pacer can keep full. */
export function steadyShare(bitsPerSecond: number): number {
  const bytesPerSecond = Math.min(bitsPerSecond / 8, Number.MAX_SAFE_INTEGER);
  return Math.max(0.5, 1 - (burstOf(bytesPerSecond) + UNPACED_BYTES) / bytesPerSecond);
}

/** The packets of one object, to spread evenly from `start` to `end` on the server's clock. */
export interface PacketRun {
  readonly packets: Packets;
  readonly to: Destination;
  readonly start: number;
  readonly end: number;
  readonly meter: Meter;
  /** Called once no more of its packets will be taken. */
  readonly done?: () => void;
}

interface Progress {
  readonly run: PacketRun;
  readonly packets: Iterator<Uint8Array>;
  sent: number;
  late: boolean;
}

/**
 * Holds multicast and HTTP together to the cap. Each multicast packet goes at its time, and HTTP answers take
 * turns at what is left, the earliest deadline first. Only an answer that is due at -Infinity goes before a packet.
 */
export class Pacer {
  /** The most that an HTTP answer should write in one turn. Infinity if there is no cap. */
  readonly turnBytes: number;
  readonly #runs = new Heap<Progress>();
  readonly #turns = new Heap<{ cost: number; grant: () => void }>();
  readonly #outlet: Outlet;
  readonly #bucket: TokenBucket;
  #alarm: Alarm | undefined;

  constructor(outlet: Outlet, bitsPerSecond: number) {
    const bytesPerSecond = Math.min(bitsPerSecond / 8, Number.MAX_SAFE_INTEGER);
    const burst = burstOf(bytesPerSecond);
    this.turnBytes =
      bitsPerSecond < Infinity ? wholeSegments(Math.min(LARGEST_TURN_BYTES, burst / 3)) : Infinity;
    this.#outlet = outlet;
    this.#bucket = new TokenBucket(bytesPerSecond * steadyShare(bitsPerSecond), burst);
  }

  add(run: PacketRun): void {
    this.#runs.push(run.start, { run, packets: run.packets[Symbol.iterator](), sent: 0, late: false });
    this.#alarm?.ring(run.start + TICK_SECONDS);
  }

  /** Resolves when `bytes` may be written to a TCP connection. `due` is when the gateway needs them. */
  async turn(bytes: number, due: number): Promise<void> {
    if (this.turnBytes === Infinity) return;
    await new Promise<void>((grant) => {
      this.#turns.push(due, { cost: tcpCost(bytes), grant });
      this.#alarm?.ring(-Infinity);
    });
  }

  /** Sends what is due, and gives the seconds until more is. */
  flush(now: number): number {
    const runs = this.#runs;
    for (;;) {
      // A short answer is a few packets' worth, and a gateway can do nothing until it has it.
      const isPacketNext = runs.leastKey <= now && this.#turns.leastKey > -Infinity;
      if (!isPacketNext && this.#turns.size === 0) return runs.leastKey - now;
      const delay = this.#bucket.delay(isPacketNext ? LARGEST_PACKET_BYTES : this.#turns.peek().cost, now);
      if (delay > 0) return runs.leastKey > now ? Math.min(delay, runs.leastKey - now) : delay;
      if (isPacketNext) this.#sendPacket(now);
      else {
        const { cost, grant } = this.#turns.pop();
        this.#bucket.take(cost, now);
        grant();
      }
    }
  }

  async run(clock: Clock, signal: AbortSignal): Promise<void> {
    this.#alarm = new Alarm(clock);
    await this.#alarm.repeat(() => Math.max(TICK_SECONDS, this.flush(clock.now())), signal);
  }

  #sendPacket(now: number): void {
    const lateness = now - this.#runs.leastKey;
    const progress = this.#runs.pop();
    const { packets, to, start, end, meter, done } = progress.run;
    if (!progress.late && lateness > LATE_SECONDS) {
      progress.late = true;
      meter.add('lateObjects', 1);
    }
    const next = progress.packets.next();
    if (next.done || lateness > HOPELESS_SECONDS) return done?.();
    const bytes = next.value.length + IP_HEADER_BYTES;
    this.#bucket.take(bytes, now);
    this.#outlet.send(next.value, to);
    meter.sent(bytes, now);
    if (++progress.sent === packets.length) return done?.();
    this.#runs.push(start + ((end - start) * progress.sent) / packets.length, progress);
  }
}
