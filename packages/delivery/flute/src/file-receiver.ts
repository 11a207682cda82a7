import { BoundedMap } from './bounded-map.js';
import { checkWhole } from './check.js';
import { checkedClock, type Clock, fromNtp } from './clock.js';
import { contentMd5 } from './digest.js';
import { Directory, type Listing } from './directory.js';
import { parseFdt } from './fdt.js';
import { type Counters, keyOf, ObjectReceiver, type ReceivedObject } from './object-receiver.js';
import { type Packet, parsePacket } from './packet.js';
import { policyOf, type ReceiverOptions } from './policy.js';

/** Repeats of a table are skipped for this long. It is then read again, to restore any entries that were evicted. */
const REREAD_SECONDS = 60;

/**
 * Options of a `FileReceiver`. `maxBytes` and `maxObjects` apply twice: to incomplete objects, and separately to
 * complete objects that no table has named yet.
 */
export interface FileReceiverOptions extends ReceiverOptions {
  /** Tells the time of day, for the expiry of file tables. */
  readonly clock: Clock;
  /** Longer tables are ignored. `accept` is not asked about tables. Default: 1 MiB, or some 3,000 files. */
  readonly maxTableBytes?: number;
}

/** A complete object, with what the file table says of it. */
export interface ReceivedFile extends ReceivedObject {
  /** Whatever text the sender chose. Use it as a key, and never as a path. */
  readonly location: string;
  /** The media type, if the table gives one. */
  readonly type: string | undefined;
  /** A content encoding, such as gzip, that is for the caller to undo. The hash of such a file is not checked. */
  readonly encoding: string | undefined;
}

/** The counters of an `ObjectReceiver`, and those for tables and files that were rejected. */
export interface FileCounters extends Counters {
  /** Tables that arrived whole and could not be read. */
  readonly badTables: number;
  /** Tables that had expired on arrival. If this grows, the two ends' clocks disagree. */
  readonly expiredTables: number;
  /** Files whose length or hash differed from the table's. They are received again. */
  readonly badFiles: number;
}

/**
 * Receives FLUTE sessions. A file is given out once, when it is complete, a table has named it, and it matches its
 * Content-MD5.
 */
export class FileReceiver {
  readonly #clock: Clock;
  readonly #objects: ObjectReceiver;
  readonly #directory: Directory;
  readonly #unnamed: BoundedMap<string, ReceivedObject>;
  /** When each table may be read again. */
  readonly #rereadAt: BoundedMap<string, number>;
  readonly #counts = { badTables: 0, expiredTables: 0, badFiles: 0 };

  constructor(options: FileReceiverOptions) {
    const { clock, maxTableBytes = 2 ** 20 } = options;
    const { accept, maxBytes, maxObjects, maxFinished } = policyOf(options);
    checkWhole('maxTableBytes', maxTableBytes, 1, Number.MAX_SAFE_INTEGER);
    this.#clock = checkedClock(clock);
    this.#objects = new ObjectReceiver({
      ...options,
      accept: (object) => (object.toi === 0 ? object.length <= maxTableBytes : accept(object)),
    });
    this.#directory = new Directory(maxFinished);
    this.#unnamed = new BoundedMap(maxObjects, maxBytes, ({ tsi, toi }) => this.#objects.forget(tsi, toi));
    this.#rereadAt = new BoundedMap(maxFinished);
  }

  /** A snapshot. Tables count as objects. */
  get counters(): FileCounters {
    const objects = this.#objects.counters;
    return { ...objects, evicted: objects.evicted + this.#unnamed.evicted, ...this.#counts };
  }

  /** The memory that incomplete and unnamed objects hold. */
  get heldBytes(): number {
    return this.#objects.heldBytes + this.#unnamed.weight;
  }

  /** Takes a datagram, and returns the files that it completes. A table's last packet can complete several. */
  receive(datagram: Uint8Array): ReceivedFile[] {
    const now = this.#clock();
    let packet = parsePacket(datagram);
    if (packet?.toi === 0) return this.#receiveTable(packet, now);
    if (packet?.toi !== undefined && !packet.fti) {
      packet = { ...packet, fti: this.#directory.find(packet.tsi, packet.toi, now)?.fti };
    }
    const object = this.#objects.receivePacket(packet);
    if (!object) return [];
    const listing = this.#directory.find(object.tsi, object.toi, now);
    if (listing) return this.#deliver(object, listing, now);
    this.#unnamed.set(keyOf(object.tsi, object.toi), object, object.bytes.buffer.byteLength);
    return [];
  }

  #receiveTable(packet: Packet, now: number): ReceivedFile[] {
    const { tsi, fdtInstanceId: instanceId } = packet;
    if (instanceId === undefined) {
      this.#objects.receivePacket(undefined); // Counts it as malformed.
      return [];
    }
    const key = keyOf(tsi, 0, instanceId);
    if (now >= (this.#rereadAt.get(key) ?? Infinity)) {
      this.#rereadAt.delete(key);
      this.#objects.forget(tsi, 0, instanceId);
    }
    const object = this.#objects.receivePacket(packet);
    if (!object) return [];
    const table = parseFdt(object.bytes);
    const expiresAt = table ? fromNtp(table.expires, now) : now;
    this.#rereadAt.set(key, Math.min(expiresAt, now + REREAD_SECONDS));
    if (!table || expiresAt < now) {
      this.#counts[table ? 'expiredTables' : 'badTables']++;
      return [];
    }
    return table.files.flatMap((entry) => this.#learn({ ...entry, tsi, instanceId, expiresAt }, now));
  }

  #learn(listing: Listing, now: number): ReceivedFile[] {
    const key = keyOf(listing.tsi, listing.toi);
    this.#directory.add(listing, now);
    const object = this.#unnamed.get(key);
    this.#unnamed.delete(key);
    return object ? this.#deliver(object, listing, now) : [];
  }

  #deliver(object: ReceivedObject, listing: Listing, now: number): ReceivedFile[] {
    if (this.#directory.isSuperseded(listing, now)) return [];
    const { location, type, encoding, md5, length = object.bytes.length } = listing;
    if (length === object.bytes.length && (!md5 || encoding || md5 === contentMd5(object.bytes))) {
      return [{ ...object, location, type, encoding }];
    }
    this.#counts.badFiles++;
    this.#objects.forget(object.tsi, object.toi);
    return [];
  }
}
