import { ObjectReceiver, parsePacket } from '@rondocast/flute';
import { createPlan, InputError, type Plan } from '@rondocast/model';
import { type Announcement, Layout, LEAD_SECONDS, openAnnouncement, parseOneWayUrl } from '@rondocast/wire';
import type { Settings } from '../settings.js';
import { RemoteClock } from './remote-clock.js';
import type { Follower, Source } from './source.js';

type Programme = Extract<Announcement, { format: 'rondo.programme/1' }>;
type Beacon = Extract<Announcement, { format: 'rondo.beacon/1' }>;

/** Beacons come every second. After this long without one, the user is told. */
const SILENCE_SECONDS = 5;
/** A server whose wall clock was set back is believed again after this long. */
const REPLAY_SECONDS = 30;
const BUFFER_BYTES = 2 ** 17;
const OBJECT_LIMITS = { maxObjectBytes: 2 ** 24, maxBytes: 2 ** 26, maxFinished: 4096 };

/** A server that is only heard. The gateway sends nothing but its joins. */
export class OneWaySource implements Source {
  readonly address: string;
  readonly #settings: Settings;
  readonly #stop = new AbortController();
  readonly #programmes = new Map<number, Programme>();
  /** Those who wait for the next announcement. */
  readonly #waiting = new Set<() => void>();
  #clocks = new Map<number, RemoteClock>();
  #beacon: Beacon | undefined;
  #heardAt = -Infinity;
  #fault: Error | undefined;

  private constructor(settings: Settings) {
    this.#settings = settings;
    this.address = settings.interface ?? '0.0.0.0';
  }

  static async open(url: string, settings: Settings): Promise<OneWaySource> {
    const { group, port, key } = parseOneWayUrl(url);
    const source = new OneWaySource(settings);
    const { address } = source;
    const objects = new ObjectReceiver(OBJECT_LIMITS);
    const membership = await settings.platform.join(
      { group, port, address, bufferBytes: BUFFER_BYTES },
      (datagram) => {
        const packet = parsePacket(datagram);
        const object = packet?.toi === 0 ? undefined : objects.receivePacket(packet);
        if (!object) return;
        try {
          const announcement = openAnnouncement(object.bytes, key);
          if (announcement) source.#hear(announcement);
          // A programme may come before the beacon that lists it, and a forgery may have spoiled this turn.
          const tsi = announcement?.format === 'rondo.programme/1' ? announcement.session.tsi : undefined;
          if (!announcement || (tsi !== undefined && !source.#programmes.has(tsi)))
            objects.forget(object.tsi, object.toi);
        } catch (error) {
          source.#fault = error as Error;
        }
        source.#wake();
      },
    );
    source.#stop.signal.addEventListener('abort', () => membership.close());
    settings.signal?.addEventListener('abort', () => source.close());
    const message =
      `No announcement with this key has arrived from ${group} port ${port}. Check --interface, the server's ` +
      '--ttl, and that its protocol is periodic. Still listening.';
    void settings.platform.clock.sleep(SILENCE_SECONDS, source.#stop.signal).then(() => {
      if (!source.#beacon && !source.#stop.signal.aborted)
        settings.log({ level: 'warn', event: 'no-multicast', message });
    });
    return source;
  }

  async titles(): ReturnType<Source['titles']> {
    const { titles } = await this.#until(() => this.#beacon);
    return titles.map(({ name, tsi }) => {
      const programme = this.#programmes.get(tsi);
      const length = programme?.manifest.parts.at(-1)?.end ?? 0;
      return { name, length, live: false, protocol: programme?.protocol ?? '' };
    });
  }

  async outline(name: string): ReturnType<Source['outline']> {
    const listed = (await this.titles()).some((title) => title.name === name);
    if (!listed) throw new InputError(`there is no title "${name}" in the announcements`, {}, 'not-found');
    const { manifest } = await this.#until(() => this.#programmeOf(name));
    return { ...manifest, delivery: 'schedule', takesWants: false };
  }

  async follow(follower: Follower, signal: AbortSignal): Promise<void> {
    const { name, id } = follower.outline;
    signal.addEventListener('abort', () => this.#wake());
    for (let tuned: number | undefined; !signal.aborted; await this.#announcement()) {
      const programme = this.#programmeOf(name);
      const clock = programme && this.#clocks.get(programme.session.tsi);
      if (!clock || programme.session.tsi === tuned) continue;
      if (programme.manifest.id !== id) throw new InputError(`${name} has changed on the server`);
      const plan = this.#planOf(programme);
      const arrival = Math.max(0, clock.now() + LEAD_SECONDS);
      const reception = plan.tune?.(arrival);
      if (!reception)
        throw new InputError(`${programme.protocol} needs requests in this version of Rondocast`);
      follower.tune({ session: programme.session, reception, arrival, now: () => clock.now() });
      tuned = programme.session.tsi;
    }
  }

  close(): void {
    this.#stop.abort();
    this.#wake();
  }

  #hear(announcement: Announcement): void {
    const { clock } = this.#settings.platform;
    if (announcement.format === 'rondo.programme/1') {
      const { tsi } = announcement.session;
      if (this.#clocks.has(tsi)) this.#programmes.set(tsi, announcement);
      return;
    }
    const replayed = this.#beacon && announcement.issued <= this.#beacon.issued;
    if (replayed && clock.now() - this.#heardAt < REPLAY_SECONDS) return;
    this.#beacon = announcement;
    this.#heardAt = clock.now();
    const { titles } = announcement;
    this.#clocks = new Map(titles.map(({ tsi }) => [tsi, this.#clocks.get(tsi) ?? new RemoteClock(clock)]));
    for (const { tsi, now } of titles) this.#clocks.get(tsi)?.sample(now);
    for (const tsi of this.#programmes.keys()) if (!this.#clocks.has(tsi)) this.#programmes.delete(tsi);
  }

  #programmeOf(name: string): Programme | undefined {
    return [...this.#programmes.values()].find(({ manifest }) => manifest.name === name);
  }

  #planOf({ protocol: name, manifest, options, limits, requestRate, shortestSegment }: Programme): Plan {
    const protocol = this.#settings.protocols.find((known) => known.name === name);
    if (!protocol) throw new InputError(`the server uses the protocol "${name}", which this gateway lacks`);
    const video = new Layout(manifest.parts).toVideo();
    return createPlan(protocol, { video, options, limits, requestRate, shortestSegment });
  }

  async #until<Value>(find: () => Value | undefined): Promise<Value> {
    for (;;) {
      if (this.#fault) throw this.#fault;
      this.#stop.signal.throwIfAborted();
      const value = find();
      if (value) return value;
      await this.#announcement();
    }
  }

  #announcement(): Promise<void> {
    return new Promise((resolve) => this.#waiting.add(resolve));
  }

  #wake(): void {
    for (const resolve of this.#waiting) resolve();
    this.#waiting.clear();
  }
}
