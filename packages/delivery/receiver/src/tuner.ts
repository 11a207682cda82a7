import { formatBits } from '@rondocast/model';
import { groupOf, type Membership, messageOf, OBJECT_SECONDS } from '@rondocast/wire';
import type { Tap } from './intake.js';
import type { Settings } from './settings.js';
import type { Tuning } from './sources/source.js';

/** A join must take effect before the object in which a listen starts, whatever the error of the clock. */
const JOIN_AHEAD_SECONDS = OBJECT_SECONDS + 1;
const RETRY_SECONDS = 2;
/** A socket asks to hold the whole margin. With less than this many seconds, any pause loses packets. */
const LEAST_BUFFER_SECONDS = 0.25;
const BUFFER_BYTES = { least: 2 ** 20, most: 2 ** 26 };

interface Joined {
  joinedAt: number;
  leftAt: number;
  failed: boolean;
  membership?: Membership;
}

/** The groups that a viewer should be in now, as `address:port`. */
export function groupsAt(tuning: Tuning, linger: number): Set<string> {
  const { session, reception } = tuning;
  const now = tuning.now();
  const current = reception.listens.filter(
    ({ start, end }) => start - JOIN_AHEAD_SECONDS <= now && now < end + linger,
  );
  return new Set(current.map(({ channel }) => `${groupOf(session, channel)}:${session.port}`));
}

/** Joins and leaves multicast groups. */
export class Tuner {
  readonly #groups = new Map<string, Joined>();
  readonly #address: string;
  readonly #bufferBytes: number;
  readonly #neededBytes: number;
  readonly #settings: Settings;
  readonly #receive: (datagram: Uint8Array, tap: Tap) => void;
  readonly #said = new Set<string>();

  constructor(
    address: string,
    bitsPerSecond: number,
    settings: Settings,
    receive: (datagram: Uint8Array, tap: Tap) => void,
  ) {
    this.#address = address;
    const bytesIn = (seconds: number): number =>
      Math.min(BUFFER_BYTES.most, Math.ceil((seconds * bitsPerSecond) / 8));
    this.#bufferBytes = Math.max(BUFFER_BYTES.least, bytesIn(settings.margin));
    this.#neededBytes = bytesIn(LEAST_BUFFER_SECONDS);
    this.#settings = settings;
    this.#receive = receive;
  }

  /** Joins the groups in `wanted`, and leaves all others. */
  keep(wanted: ReadonlySet<string>): void {
    const now = this.#settings.platform.clock.now();
    for (const [key, joined] of this.#groups) {
      if (wanted.has(key) && !(joined.failed && now - joined.joinedAt > RETRY_SECONDS)) continue;
      joined.leftAt = now;
      joined.membership?.close();
      this.#groups.delete(key);
    }
    for (const key of wanted) if (!this.#groups.has(key)) void this.#join(key, now);
  }

  async #join(key: string, now: number): Promise<void> {
    const joined: Joined = { joinedAt: now, leftAt: Infinity, failed: false };
    this.#groups.set(key, joined);
    const [group, port] = key.split(':');
    const options = { group, port: Number(port), address: this.#address, bufferBytes: this.#bufferBytes };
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
