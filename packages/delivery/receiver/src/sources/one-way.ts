import type { KeyObject } from 'node:crypto';
import { ObjectReceiver, parsePacket } from '@rondocast/flute';
import { createPlan, InputError, type Plan } from '@rondocast/model';
import {
  type Announcement,
  Decrypter,
  type Destination,
  isEncrypted,
  Layout,
  LEAD_SECONDS,
  messageOf,
  openAnnouncement,
  parseOneWayUrl,
} from '@rondocast/wire';
import type { Settings } from '../settings.js';
import { InterfaceWatch } from './interface-watch.js';
import { RemoteClock } from './remote-clock.js';
import type { Follower, Source } from './source.js';

type Programme = Extract<Announcement, { format: 'rondo.programme/1' }>;
type Beacon = Extract<Announcement, { format: 'rondo.beacon/1' }>;

/** Beacons come every second. After this long without one, the user is told. */
const SILENCE_SECONDS = 5;
/** Once they have been coming, this long without one means that they have stopped. */
const STOPPED_SECONDS = 2.5;
/** A server whose wall clock was set back is believed again after this long. */
const REPLAY_SECONDS = 30;
const BUFFER_BYTES = 2 ** 17;
const OBJECT_LIMITS = { maxObjectBytes: 2 ** 24, maxBytes: 2 ** 26, maxFinished: 4096 };

/** Joining a group fails with one of these while the machine has no route for multicast. */
const NO_ROUTE = ['ENODEV', 'ENETUNREACH', 'ENETDOWN'];

/** The announcements cannot be joined yet, as on a machine whose network is still starting. */
export class NoRouteError extends InputError {}

/** Names one opening of a title. The session number alone may be the same after a restart. */
const idOf = ({ tsi, run }: { tsi: number; run?: number }): string => `${tsi}/${run}`;

/** Why the packets that arrive cannot be read with `key`. */
function keyMismatch(key: string | undefined, areEncrypted: boolean): InputError {
  if (!areEncrypted)
    return new InputError('the multicast is not encrypted. Leave out --key, or give it to the server too');
  const cause =
    key === undefined
      ? 'the multicast is encrypted'
      : 'the key is wrong: the multicast is encrypted under another';
  return new InputError(`${cause}. Give the server's key with --key or RONDO_KEY`);
}

/** A server that is only heard. The gateway sends nothing but its joins. */
export class OneWaySource implements Source {
  readonly address: string;
  readonly interface: InterfaceWatch;
  readonly #settings: Settings;
  readonly #stop = new AbortController();
  readonly #programmes = new Map<string, Programme>();
  /** Those who wait for the next announcement. */
  readonly #waiting = new Set<() => void>();
  #clocks = new Map<string, RemoteClock>();
  #beacon: Beacon | undefined;
  #heardAt = -Infinity;
  #fault: Error | undefined;
  /** Whether the last packet that did not go with the gateway's key was encrypted. */
  #unread: { readonly isEncrypted: boolean } | undefined;

  private constructor(settings: Settings) {
    this.#settings = settings;
    this.address = settings.interface ?? '0.0.0.0';
    this.interface = new InterfaceWatch(this.address, settings);
    this.#stop.signal.addEventListener('abort', this.interface.close);
  }

  static async open(url: string, settings: Settings): Promise<OneWaySource> {
    const { key: signer, ...place } = parseOneWayUrl(url);
    const source = new OneWaySource(settings);
    const membership = await settings.platform
      .join({ ...place, address: source.address, bufferBytes: BUFFER_BYTES }, source.#reader(signer))
      .catch((error: unknown) => {
        source.close();
        const remedy = 'Say where multicast arrives with --interface';
        const Failure = NO_ROUTE.includes((error as NodeJS.ErrnoException).code ?? '')
          ? NoRouteError
          : InputError;
        throw new Failure(`cannot join ${place.group} on ${source.address}: ${messageOf(error)}. ${remedy}`);
      });
    source.#stop.signal.addEventListener('abort', () => membership.close());
    settings.signal?.addEventListener('abort', () => source.close());
    void source.#explainSilence(place);
    return source;
  }

  get problem(): string | undefined {
    const isSilent = this.#settings.platform.clock.now() - this.#heardAt > STOPPED_SECONDS;
    return (
      this.interface.problem ?? (isSilent ? 'No announcements are arriving on the one-way link.' : undefined)
    );
  }

  async titles(): ReturnType<Source['titles']> {
    const { titles } = await this.#until(() => this.#beacon);
    return titles.map(({ name, ...session }) => {
      const programme = this.#programmes.get(idOf(session));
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
    for (let tuned: RemoteClock | undefined; !signal.aborted; await this.#announcement()) {
      const programme = this.#programmeOf(name);
      const clock = programme && this.#clocks.get(idOf(programme.session));
      if (!clock || clock === tuned) continue;
      if (programme.manifest.id !== id) throw new InputError(`${name} has changed on the server`);
      const plan = this.#planOf(programme);
      const arrival = Math.max(0, clock.now() + LEAD_SECONDS);
      const reception = plan.tune?.(arrival);
      if (!reception)
        throw new InputError(`${programme.protocol} needs requests in this version of Rondocast`);
      const session = { ...programme.session, key: this.#settings.key };
      follower.tune({ session, reception, arrival, now: () => clock.now() });
      tuned = clock;
    }
  }

  close(): void {
    this.#stop.abort();
    this.#wake();
  }

  /** Gives what takes the datagrams of the announcement channel. */
  #reader(signer: KeyObject): (datagram: Uint8Array) => void {
    const { key } = this.#settings;
    const decrypter = key === undefined ? undefined : new Decrypter(key);
    const objects = new ObjectReceiver(OBJECT_LIMITS);
    return (datagram) => {
      const plain = decrypter ? decrypter.decrypt(datagram) : datagram;
      const packet = plain && parsePacket(plain);
      if (!packet && (isEncrypted(datagram) || parsePacket(datagram)))
        this.#unread = { isEncrypted: isEncrypted(datagram) };
      const object = packet?.toi === 0 ? undefined : objects.receivePacket(packet);
      if (!object) return;
      try {
        const announcement = openAnnouncement(object.bytes, signer);
        if (announcement) this.#hear(announcement);
        // A programme may come before the beacon that lists it, and a forgery may have spoiled this turn.
        const isEarly =
          announcement?.format === 'rondo.programme/1' && !this.#programmes.has(idOf(announcement.session));
        if (!announcement || isEarly) objects.forget(object.tsi, object.toi);
      } catch (error) {
        this.#fault = error as Error;
      }
      this.#wake();
    };
  }

  /** Until the first beacon has come, says why none does. Packets that the key does not fit end the wait. */
  async #explainSilence({ group, port }: Destination): Promise<void> {
    const { platform, key, log } = this.#settings;
    for (let isFirst = true; ; isFirst = false) {
      const before = this.#unread;
      await platform.clock.sleep(SILENCE_SECONDS, this.#stop.signal);
      if (this.#beacon || this.#stop.signal.aborted) return;
      // Packets that began to come only just now may be another server's, so the right one gets a whole period.
      if (this.#unread && (before ?? isFirst)) {
        this.#fault = keyMismatch(key, this.#unread.isEncrypted);
        return this.#wake();
      }
      const message =
        `No announcement with this key has arrived from ${group} port ${port}. Check --interface, the server's ` +
        '--ttl, and that its protocol is periodic. Still listening.';
      if (isFirst) log({ level: 'warn', event: 'no-multicast', message });
    }
  }

  #hear(announcement: Announcement): void {
    const { clock } = this.#settings.platform;
    if (announcement.format === 'rondo.programme/1') {
      const id = idOf(announcement.session);
      if (this.#clocks.has(id)) this.#programmes.set(id, announcement);
      return;
    }
    const replayed = this.#beacon && announcement.issued <= this.#beacon.issued;
    if (replayed && clock.now() - this.#heardAt < REPLAY_SECONDS) return;
    this.#beacon = announcement;
    this.#heardAt = clock.now();
    const times = new Map(announcement.titles.map((title) => [idOf(title), title.now]));
    this.#clocks = new Map(
      Array.from(times.keys(), (id) => [id, this.#clocks.get(id) ?? new RemoteClock(clock)]),
    );
    for (const [id, now] of times) this.#clocks.get(id)?.sample(now);
    for (const id of this.#programmes.keys()) if (!times.has(id)) this.#programmes.delete(id);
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
