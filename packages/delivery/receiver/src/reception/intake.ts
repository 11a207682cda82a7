import { type Fti, objectCost, ObjectReceiver, parsePacket } from '@rondocast/flute';
import { Decrypter, OBJECT_SECONDS, offsetOf, type Report, type Session } from '@rondocast/wire';
import type { Moment } from '../alarm.js';

/** An object that has had no packet for this long is assumed to get no more. */
const IDLE_SECONDS = 1;
const LIMITS = { maxObjectBytes: 2 ** 25, maxBytes: 2 ** 27, maxObjects: 4096, maxFinished: 4096 };

/** When the gateway joined and left the group that a packet came on. */
export interface Tap {
  readonly joinedAt: number;
  readonly leftAt: number;
}

/** Where an intake delivers. */
export interface Sink {
  /** An object has begun to arrive. The function that this returns is called for each of its packets. */
  expect(offset: number, length: number): (now: number) => void;
  store(offset: number, bytes: Uint8Array): void;
}

interface ArrivingObject {
  readonly offset: number;
  readonly fti: Fti;
  /** Absent if the object may have begun before the join. What it lacks is then no loss. */
  readonly tap: Tap | undefined;
  readonly onPacket: (now: number) => void;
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
  readonly session: Session;
  readonly #decrypter: Decrypter | undefined;
  readonly #objects: ObjectReceiver;
  readonly #arriving = new Map<number, ArrivingObject>();
  readonly #report: Report;
  readonly #sink: Sink;
  #recovered = 0;

  constructor(session: Session, report: Report, sink: Sink) {
    const { tsi, key } = session;
    this.session = session;
    this.#decrypter = key === undefined ? undefined : new Decrypter(key);
    this.#objects = new ObjectReceiver({ tsi, ...LIMITS });
    this.#report = report;
    this.#sink = sink;
  }

  receive(arrived: Uint8Array, tap: Tap, now: number): void {
    const datagram = this.#decrypter ? this.#decrypter.decrypt(arrived) : arrived;
    if (!datagram) return;
    const packet = parsePacket(datagram);
    const offset = offsetOf(datagram);
    // File tables, with TOI 0, are for other receivers.
    if (packet?.tsi !== this.session.tsi || !packet.toi || !packet.fti || offset === undefined) return;
    let arriving = this.#arriving.get(packet.toi);
    if (!arriving) {
      if (this.#arriving.size >= LIMITS.maxObjects) {
        const [oldest] = this.#arriving;
        this.#retire(...oldest);
      }
      const heardFromStart = now - tap.joinedAt > 2 * OBJECT_SECONDS;
      const onPacket = this.#sink.expect(offset, packet.fti.length);
      arriving = {
        offset,
        fti: packet.fti,
        onPacket,
        tap: heardFromStart ? tap : undefined,
        packets: 0,
        heardAt: now,
      };
      this.#arriving.set(packet.toi, arriving);
    }
    arriving.packets++;
    arriving.heardAt = now;
    arriving.onPacket(now);
    const object = this.#objects.receivePacket(packet);
    if (object) this.#sink.store(arriving.offset, object.bytes);
  }

  /** Stores what has come of unfinished objects between two offsets, so that repair asks only for the rest. */
  salvage(start: number, end: number): void {
    for (const [toi, arriving] of this.#arriving) {
      if (arriving.offset < end && arriving.offset + arriving.fti.length > start)
        this.#salvage(toi, arriving);
    }
  }

  /** Ends the objects whose packets have stopped. */
  sweep(moment: Moment): void {
    for (const [toi, arriving] of this.#arriving) {
      if (moment.reached(arriving.heardAt + IDLE_SECONDS)) this.#retire(toi, arriving);
    }
    const { recovered } = this.#objects.counters;
    this.#report.recoveredPackets += recovered - this.#recovered;
    this.#recovered = recovered;
  }

  #retire(toi: number, arriving: ArrivingObject): void {
    this.#salvage(toi, arriving);
    this.#objects.drop(this.session.tsi, toi);
    this.#arriving.delete(toi);
    // The rest of an object may have come after the group was left.
    if (!arriving.tap || arriving.tap.leftAt < arriving.heardAt + OBJECT_SECONDS) return;
    const expected = packetCount(arriving.fti);
    this.#report.packets += Math.min(arriving.packets, expected);
    this.#report.lostPackets += Math.max(0, expected - arriving.packets);
  }

  #salvage(toi: number, { offset }: ArrivingObject): void {
    const progress = this.#objects.progress(this.session.tsi, toi);
    if (!progress) return;
    for (const { start, end } of progress.present)
      this.#sink.store(offset + start, progress.bytes.subarray(start, end));
  }
}
