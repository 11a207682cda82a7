import { type KeyObject, randomInt } from 'node:crypto';
import { type Announcement, type Destination, sealAnnouncement } from '@rondocast/wire';
import type { Context } from '../context.js';
import { nextToi, packetsOf } from '../sender/packetizer.js';
import type { Broadcast } from './broadcast.js';

export const ANNOUNCEMENT_BITS_PER_SECOND = 128_000;
/** Beacons take half of the rate, and programmes the other half. Each is repeated at most this often. */
const REPEAT_SECONDS = 1;

function programmeOf({ title, plan, session }: Broadcast): Announcement {
  const { limits, requestRate, shortestSegment } = plan.setting;
  const design = {
    protocol: plan.protocol.name,
    options: plan.options,
    limits,
    requestRate,
    shortestSegment,
  };
  return { format: 'rondo.programme/1', manifest: title.manifest, session, ...design };
}

/** Tells gateways on a one-way link of the periodic titles: their manifests, their plans and their clocks. */
export class Announcer {
  readonly #key: KeyObject;
  readonly #to: Destination;
  readonly #context: Context;
  /** Beacons and programmes are FLUTE sessions of their own. */
  readonly #beacons = { tsi: randomInt(2 ** 32), toi: 0, location: 'rondo:beacon' };
  readonly #programmes = { tsi: randomInt(2 ** 32), toi: 0, location: 'rondo:programme' };
  /** A programme keeps its packets, so a gateway can piece it together from several turns. */
  readonly #packets = new WeakMap<Broadcast, Uint8Array[]>();
  #beaconAt = 0;
  #programmeAt = 0;
  #turn = 0;

  constructor(key: KeyObject, to: Destination, context: Context) {
    this.#key = key;
    this.#to = to;
    this.#context = context;
  }

  tick(broadcasts: readonly Broadcast[]): void {
    if (broadcasts.length === 0) return;
    const now = this.#context.clock.now();
    if (now >= this.#beaconAt) {
      const titles = broadcasts.map((broadcast) => {
        const { tsi, run } = broadcast.session;
        return { name: broadcast.title.name, tsi, run, now: broadcast.now() };
      });
      const packets = this.#packetsOf(
        { format: 'rondo.beacon/1', issued: Date.now(), titles },
        this.#beacons,
      );
      this.#beaconAt = Math.max(now + REPEAT_SECONDS, this.#send(packets));
    }
    if (now >= this.#programmeAt) {
      const broadcast = broadcasts[this.#turn++ % broadcasts.length];
      const packets =
        this.#packets.get(broadcast) ?? this.#packetsOf(programmeOf(broadcast), this.#programmes);
      this.#packets.set(broadcast, packets);
      this.#programmeAt = Math.max(now + REPEAT_SECONDS / broadcasts.length, this.#send(packets));
    }
  }

  #packetsOf(
    announcement: Announcement,
    session: { tsi: number; toi: number; location: string },
  ): Uint8Array[] {
    session.toi = nextToi(session.toi);
    const bytes = sealAnnouncement(announcement, this.#key);
    return [...packetsOf({ ...session, offset: 0, bytes }, this.#context.coding)];
  }

  /** Gives the time at which the last packet leaves. */
  #send(packets: readonly Uint8Array[]): number {
    const { clock, sender, coding, total } = this.#context;
    const bits = packets.reduce((sum, { length }) => sum + 8 * (length + coding.wrapperBytes), 0);
    const start = clock.now();
    const end = start + bits / (ANNOUNCEMENT_BITS_PER_SECOND / 2);
    void sender.send({ content: packets, to: this.#to, start, end }, total);
    return end;
  }
}
