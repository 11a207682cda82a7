import { type Fti, objectCost, ObjectReceiver, parsePacket } from '@rondocast/flute';
import { OBJECT_SECONDS, offsetOf, type Report } from '@rondocast/wire';

/** An object with no packet for this long has had them all. */
const IDLE_SECONDS = 1;
const LIMITS = { maxObjectBytes: 2 ** 25, maxBytes: 2 ** 27, maxObjects: 4096, maxFinished: 4096 };

/** The group that a packet came on. */
export interface Tap {
  readonly joinedAt: number;
  readonly leftAt: number;
}

interface Passing {
  readonly offset: number;
  readonly fti: Fti;
  /** Absent if the object may have begun before the join. What it lacks is then no loss. */
  readonly tap: Tap | undefined;
  packets: number;
  heardAt: number;
}

function packetCount({ length, symbolSize, blockSize, maxSymbols }: Fti): number {
  try {
    return objectCost(length, { symbolSize, blockSize, parity: maxSymbols - blockSize }).packetCount;
  } catch {
    return 0;
  }
}

/** Turns the datagrams of one session into bytes of the title, and measures loss. No datagram makes it throw. */
export class Intake {
  readonly tsi: number;
  readonly #objects: ObjectReceiver;
  readonly #passing = new Map<number, Passing>();
  readonly #report: Report;
  readonly #store: (offset: number, bytes: Uint8Array) => void;
  #recovered = 0;
  /** When the last packet of the session came. */
  heardAt = -Infinity;

  constructor(tsi: number, report: Report, store: (offset: number, bytes: Uint8Array) => void) {
    this.tsi = tsi;
    this.#objects = new ObjectReceiver({ tsi, ...LIMITS });
    this.#report = report;
    this.#store = store;
  }

  receive(datagram: Uint8Array, tap: Tap, now: number): void {
    const packet = parsePacket(datagram);
    const offset = offsetOf(datagram);
    // File tables, with TOI 0, are for other receivers.
    if (packet?.tsi !== this.tsi || !packet.toi || !packet.fti || offset === undefined) return;
    let passing = this.#passing.get(packet.toi);
    if (!passing) {
      if (this.#passing.size >= LIMITS.maxObjects) {
        const [oldest] = this.#passing;
        this.#retire(...oldest);
      }
      const whole = now - tap.joinedAt > 2 * OBJECT_SECONDS;
      passing = { offset, fti: packet.fti, tap: whole ? tap : undefined, packets: 0, heardAt: now };
      this.#passing.set(packet.toi, passing);
    }
    passing.packets++;
    passing.heardAt = this.heardAt = now;
    const object = this.#objects.receivePacket(packet);
    if (object) this.#store(passing.offset, object.bytes);
  }

  /** Stores what has come of objects that are not whole, so that repair asks only for the rest. */
  salvage(): void {
    for (const [toi, passing] of this.#passing) this.#salvage(toi, passing);
  }

  sweep(now: number): void {
    for (const [toi, passing] of this.#passing) {
      if (now - passing.heardAt > IDLE_SECONDS) this.#retire(toi, passing);
    }
    const { recovered } = this.#objects.counters;
    this.#report.recoveredPackets += recovered - this.#recovered;
    this.#recovered = recovered;
  }

  #retire(toi: number, passing: Passing): void {
    this.#salvage(toi, passing);
    this.#objects.drop(this.tsi, toi);
    this.#passing.delete(toi);
    // The rest of an object may have come after the group was left.
    if (!passing.tap || passing.tap.leftAt < passing.heardAt + OBJECT_SECONDS) return;
    const expected = packetCount(passing.fti);
    this.#report.packets += Math.min(passing.packets, expected);
    this.#report.lostPackets += Math.max(0, expected - passing.packets);
  }

  #salvage(toi: number, { offset }: Passing): void {
    const progress = this.#objects.progress(this.tsi, toi);
    if (!progress) return;
    for (const { start, end } of progress.present)
      this.#store(offset + start, progress.bytes.subarray(start, end));
  }
}
