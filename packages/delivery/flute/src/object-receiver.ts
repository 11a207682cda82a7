import { Assembly, type Progress } from './assembly.js';
import { BoundedMap } from './bounded-map.js';
import { cutAlike, type Fti } from './fti.js';
import { type Packet, parsePacket } from './packet.js';
import { type ObjectInfo, type Policy, policyOf, type ReceiverOptions } from './policy.js';

/**
 * After this many packets in a row that contradict an object's FTI, the stored FTI is taken to be wrong and the
 * object starts again.
 */
const MAX_CONFLICTS = 3;

/** An object that has arrived completely. */
export interface ReceivedObject {
  /** The transport session identifier. */
  readonly tsi: number;
  /** The transport object identifier, which numbers the object within its session. */
  readonly toi: number;
  /** The content, which the caller may keep. `ObjectReceiver` does not check it against a hash. */
  readonly bytes: Uint8Array;
}

/** Each datagram counts as exactly one of `received`, `duplicate`, `malformed` and `ignored`. */
export interface Counters {
  /** Symbols that were new, source or parity. */
  readonly received: number;
  /** Symbols already held, or of a block or object that was finished. Unneeded parity counts here. */
  readonly duplicate: number;
  /** Datagrams that cannot be read, or that contradict their object. */
  readonly malformed: number;
  /** Well-formed packets that were filtered out, were over a limit, or had no symbol or no FTI to start from. */
  readonly ignored: number;
  /** Source symbols that were rebuilt from parity. */
  readonly recovered: number;
  /** Objects that were completed. */
  readonly completed: number;
  /** Incomplete objects that were given up to stay within the limits. */
  readonly evicted: number;
}

interface Entry {
  readonly info: ObjectInfo;
  readonly assembly: Assembly;
  readonly footprint: number;
  conflicts: number;
}

/** Rebuilds ALC objects from packets that come in any order, from any number of passes. */
export class ObjectReceiver {
  readonly #policy: Policy;
  readonly #open: BoundedMap<string, Entry>;
  readonly #finished: BoundedMap<string, true>;
  readonly #counts = { received: 0, duplicate: 0, malformed: 0, ignored: 0, recovered: 0, completed: 0 };

  constructor(options: ReceiverOptions = {}) {
    this.#policy = policyOf(options);
    this.#open = new BoundedMap(this.#policy.maxObjects, this.#policy.maxBytes);
    this.#finished = new BoundedMap(this.#policy.maxFinished);
  }

  /** A snapshot. */
  get counters(): Counters {
    return { ...this.#counts, evicted: this.#open.evicted };
  }

  /** The memory that incomplete objects hold. */
  get heldBytes(): number {
    return this.#open.weight;
  }

  /**
   * Takes a datagram, and returns the object that it completes, if any. Each object is returned once. It keeps no
   * reference to the datagram, and never throws for a bad one.
   */
  receive(datagram: Uint8Array): ReceivedObject | undefined {
    return this.receivePacket(parsePacket(datagram));
  }

  /** As `receive`, for a caller that has already called `parsePacket`. */
  receivePacket(packet: Packet | undefined): ReceivedObject | undefined {
    if (!packet) return this.#count('malformed');
    const { tsi, toi, symbol } = packet;
    if (toi === undefined || !symbol || !this.#policy.wantsSession(tsi)) return this.#count('ignored');
    const key = keyOf(tsi, toi, packet.fdtInstanceId);
    if (this.#finished.get(key)) return this.#count('duplicate');

    let entry = this.#open.get(key);
    const fti = packet.fti ?? entry?.assembly.fti;
    if (!fti) return this.#count('ignored');
    if (fti.encodingId !== packet.encodingId || !Assembly.admits(fti, symbol))
      return this.#count('malformed');
    if (entry && !cutAlike(fti, entry.assembly.fti)) {
      if (++entry.conflicts < MAX_CONFLICTS) return this.#count('malformed');
      entry = undefined;
    }
    entry ??= this.#start({ tsi, toi, length: fti.length }, fti);
    if (!entry) return this.#count('ignored');

    const { assembly } = entry;
    const recoveredBefore = assembly.recovered;
    entry.conflicts = 0;
    this.#count(assembly.add(symbol) ? 'received' : 'duplicate');
    this.#counts.recovered += assembly.recovered - recoveredBefore;
    if (!assembly.complete) {
      this.#open.set(key, entry, entry.footprint);
      return undefined;
    }
    this.#finish(key);
    this.#count('completed');
    return { tsi, toi, bytes: assembly.bytes };
  }

  /** The objects that have been started and not completed, the longest idle first. */
  incomplete(): ObjectInfo[] {
    return Array.from(this.#open.values(), ({ info }) => info);
  }

  /** What an incomplete object has and lacks. Gives `undefined` if it is finished or was never started. */
  progress(tsi: number, toi: number): Progress | undefined {
    return this.#open.get(keyOf(tsi, toi))?.assembly.progress();
  }

  /** Frees an object and takes no more of its packets: for one that was repaired, or is no longer wanted. */
  drop(tsi: number, toi: number): void {
    this.#finish(keyOf(tsi, toi));
  }

  /** Frees an object and lets its next packet start it afresh: for one that failed its hash. */
  forget(tsi: number, toi: number, fdtInstanceId?: number): void {
    const key = keyOf(tsi, toi, fdtInstanceId);
    this.#open.delete(key);
    this.#finished.delete(key);
  }

  #start(info: ObjectInfo, fti: Fti): Entry | undefined {
    const { maxObjectBytes, maxBytes, accept } = this.#policy;
    const footprint = Assembly.footprint(fti);
    if (info.length > maxObjectBytes || footprint > maxBytes || !accept(info)) return undefined;
    try {
      return { info, assembly: new Assembly(fti), footprint, conflicts: 0 };
    } catch (error) {
      // The limits allow more than the platform can allocate.
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  #finish(key: string): void {
    this.#open.delete(key);
    this.#finished.set(key, true);
  }

  #count(counter: Exclude<keyof Counters, 'evicted'>): undefined {
    this.#counts[counter]++;
    return undefined;
  }
}

/** All instances of the file table share TOI 0, and are told apart by their id. */
export function keyOf(tsi: number, toi: number, fdtInstanceId?: number): string {
  return toi === 0 ? `${tsi}/0/${fdtInstanceId}` : `${tsi}/${toi}`;
}
