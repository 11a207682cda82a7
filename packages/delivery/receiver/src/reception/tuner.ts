import { formatBits } from '@rondocast/model';
import { type Destination, type Membership, messageOf } from '@rondocast/wire';
import type { Moment } from '../alarm.js';
import type { Settings } from '../settings.js';
import type { Tap } from './intake.js';

const RETRY_SECONDS = 2;
/** Files come at several times their play rate, so a socket asks to hold this many seconds of the title. */
const BUFFER_SECONDS = 10;
/** If the socket holds fewer seconds than this, any pause of the process loses packets. */
const LEAST_BUFFER_SECONDS = 0.25;
const BUFFER_BYTES = { least: 2 ** 20, most: 2 ** 26 };

const keyOf = ({ source, group, port }: Destination): string => `${source} ${group} ${port}`;

interface Joined {
  joinedAt: number;
  leftAt: number;
  failed: boolean;
  membership?: Membership;
}

/** Joins and leaves multicast groups. */
export class Tuner {
  readonly #groups = new Map<string, Joined>();
  readonly #address: string;
  readonly #bufferBytes: number;
  readonly #neededBytes: number;
  readonly #settings: Settings;
  readonly #receive: (datagram: Uint8Array, tap: Tap) => void;
  readonly #onJoined: () => void;
  readonly #said = new Set<string>();

  constructor(
    address: string,
    bitsPerSecond: number,
    settings: Settings,
    receive: (datagram: Uint8Array, tap: Tap) => void,
    onJoined: () => void,
  ) {
    this.#address = address;
    const bytesIn = (seconds: number): number =>
      Math.min(BUFFER_BYTES.most, Math.ceil((seconds * bitsPerSecond) / 8));
    this.#bufferBytes = Math.max(BUFFER_BYTES.least, bytesIn(Math.max(BUFFER_SECONDS, settings.margin)));
    this.#neededBytes = bytesIn(LEAST_BUFFER_SECONDS);
    this.#settings = settings;
    this.#receive = receive;
    this.#onJoined = onJoined;
  }

  /** Whether the join of a group has finished, whether it succeeded or failed. */
  isSettled(destination: Destination): boolean {
    const joined = this.#groups.get(keyOf(destination));
    return joined !== undefined && (joined.failed || joined.membership !== undefined);
  }

  /** Joins the groups of `destinations`, and leaves all others. */
  keep(destinations: readonly Destination[], moment: Moment): void {
    const { now } = moment;
    const wanted = new Map(destinations.map((destination) => [keyOf(destination), destination]));
    for (const [key, joined] of this.#groups) {
      if (wanted.has(key) && !(joined.failed && moment.reached(joined.joinedAt + RETRY_SECONDS))) continue;
      joined.leftAt = now;
      joined.membership?.close();
      this.#groups.delete(key);
    }
    for (const [key, destination] of wanted)
      if (!this.#groups.has(key)) void this.#join(destination, now).then(this.#onJoined);
  }

  async #join(destination: Destination, now: number): Promise<void> {
    const joined: Joined = { joinedAt: now, leftAt: Infinity, failed: false };
    this.#groups.set(keyOf(destination), joined);
    const { group, port } = destination;
    const options = { ...destination, address: this.#address, bufferBytes: this.#bufferBytes };
    try {
      const membership = await this.#settings.platform.join(options, (datagram) =>
        this.#receive(datagram, joined),
      );
      if (joined.leftAt < Infinity) return membership.close();
      joined.membership = membership;
      if (membership.bufferBytes >= this.#neededBytes) return;
      const sizes = `${formatBits(8 * membership.bufferBytes)}, and ${formatBits(8 * this.#neededBytes)} is needed`;
      this.#warn('small-buffer', `The kernel caps socket buffers at ${sizes}. Raise net.core.rmem_max.`);
    } catch (error) {
      joined.failed = true;
      this.#warn(
        'join-failed',
        `Cannot join ${group} port ${port} on ${this.#address}: ${messageOf(error)}.`,
      );
    }
  }

  #warn(event: string, message: string): void {
    if (!this.#said.has(event)) this.#settings.log({ level: 'warn', event, message });
    this.#said.add(event);
  }
}
