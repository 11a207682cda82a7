import { createPrivateKey, generateKeyPairSync, type KeyObject, randomInt } from 'node:crypto';
import { link, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { type Announcement, type Destination, sealAnnouncement } from '@rondocast/wire';
import { cacheFolder } from '@rondocast/library';
import type { Context } from '../context.js';
import { IP_HEADER_BYTES } from '../link/coding.js';
import { Packetizer, type Packets } from '../link/packetizer.js';
import type { Broadcast } from './broadcast.js';

export const ANNOUNCEMENT_BITS_PER_SECOND = 128_000;
/** Beacons take half of the rate, and programmes the other half. Each is repeated at most this often. */
const REPEAT_SECONDS = 1;

/** The key that signs announcements. It is kept, so that a one-way address stays valid across restarts. */
export async function signingKey(cache: string): Promise<KeyObject> {
  const file = join(await cacheFolder(cache), 'announcement-key.pem');
  const draft = `${file}.${randomInt(2 ** 32)}`;
  let pem: string;
  try {
    pem = await readFile(file, 'utf8').catch(async (error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error;
      const fresh = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
      await writeFile(draft, fresh, { mode: 0o600, flush: true });
      // Unlike a rename, this leaves alone a key that another server has just made.
      await link(draft, file).catch(() => undefined);
      return readFile(file, 'utf8');
    });
  } catch (error) {
    throw fileError(error, file);
  } finally {
    await rm(draft, { force: true });
  }
  try {
    return createPrivateKey(pem);
  } catch {
    throw new InputError('is not a private key. Delete it to have a new one made', { file });
  }
}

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
  readonly #beacons: Packetizer;
  readonly #programmes: Packetizer;
  /** A programme keeps its packets, so a gateway can piece it together from several turns. */
  readonly #packets = new WeakMap<Broadcast, Packets>();
  #beaconAt = 0;
  #programmeAt = 0;
  #turn = 0;

  constructor(key: KeyObject, to: Destination, context: Context) {
    this.#key = key;
    this.#to = to;
    this.#context = context;
    this.#beacons = new Packetizer(randomInt(2 ** 32), context.coding);
    this.#programmes = new Packetizer(randomInt(2 ** 32), context.coding);
  }

  tick(broadcasts: readonly Broadcast[]): void {
    if (broadcasts.length === 0) return;
    const now = this.#context.clock.now();
    if (now >= this.#beaconAt) {
      const titles = broadcasts.map((on) => ({ name: on.title.name, tsi: on.session.tsi, now: on.now() }));
      const bytes = sealAnnouncement({ format: 'rondo.beacon/1', issued: Date.now(), titles }, this.#key);
      this.#beaconAt = Math.max(
        now + REPEAT_SECONDS,
        this.#send(this.#beacons.packets('rondo:beacon', bytes, 0)),
      );
    }
    if (now >= this.#programmeAt) {
      const broadcast = broadcasts[this.#turn++ % broadcasts.length];
      const packets =
        this.#packets.get(broadcast) ??
        this.#programmes.packets('rondo:programme', sealAnnouncement(programmeOf(broadcast), this.#key), 0);
      this.#packets.set(broadcast, packets);
      this.#programmeAt = Math.max(now + REPEAT_SECONDS / broadcasts.length, this.#send(packets));
    }
  }

  #send(packets: Packets): number {
    const { clock, pacer, total } = this.#context;
    const bits = [...packets].reduce((sum, { length }) => sum + 8 * (length + IP_HEADER_BYTES), 0);
    const start = clock.now();
    const end = start + bits / (ANNOUNCEMENT_BITS_PER_SECOND / 2);
    pacer.add({ packets, to: this.#to, start, end, meter: total });
    return end;
  }
}
