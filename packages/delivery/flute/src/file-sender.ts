import { checkWhole } from './check.js';
import { checkedClock, type Clock, toNtp } from './clock.js';
import { type Coding, ftiOf } from './coding.js';
import { contentMd5 } from './digest.js';
import { FDT_NAMESPACES, type FdtNamespace, type FileEntry, formatFdt, MAX_TEXT_LENGTH } from './fdt.js';
import { MAX_IDENTIFIER, objectPackets, packetize } from './object-sender.js';
import { buildHeader, FDT_INSTANCE_IDS } from './packet.js';

/** Within a pass, the table is repeated after this many data packets for each packet of its own. */
const DATA_PACKETS_PER_TABLE_PACKET = 100;

/** The session that a `FileSender` sends, and how it cuts and protects each file. */
export interface FileSenderOptions extends Coding {
  /** From 0 to 2³² − 1. Take a new one for each run, or receivers will mistake new files for ones they have. */
  readonly tsi: number;
  /** Tells the time of day, for the expiry of file tables. */
  readonly clock: Clock;
  /**
   * The TOI of the first file, from 1 to 2³² − 1. The id of the first file table is derived from it too. A sender that
   * keeps its TSI from run to run should choose a new value for each run. Default: 1.
   */
  readonly firstToi?: number;
  /** How long a file table is valid. It is renewed halfway, which allows for clocks that differ. Default: 3,600. */
  readonly lifetimeSeconds?: number;
  /** The XML namespace of the file tables. Default: that of RFC 6726. */
  readonly namespace?: FdtNamespace;
}

/** A file to add to a carousel. */
export interface OutgoingFile {
  /** A URI that identifies the file, of at most 2,048 characters. */
  readonly location: string;
  /** Kept, not copied. Leave them unchanged. */
  readonly bytes: Uint8Array;
  /** The media type. */
  readonly type?: string;
  /** False leaves out the MD5, for a caller with hashes of its own. The file then always counts as changed. */
  readonly digest?: boolean;
  /** An LCT header extension of your own, which is added to each packet of the file. */
  readonly extension?: Uint8Array;
}

interface Table {
  readonly madeAt: number;
  readonly packets: readonly Uint8Array[];
}

/** A FLUTE carousel: a set of files, and the table that names them, sent over and over. */
export class FileSender {
  readonly #options: Required<Omit<FileSenderOptions, keyof Coding | 'firstToi'>> & Coding;
  readonly #files = new Map<string, FileEntry & OutgoingFile>();
  #lastToi: number;
  #nextInstanceId: number;
  #table: Table | undefined;

  constructor(options: FileSenderOptions) {
    const { tsi, clock, firstToi = 1, lifetimeSeconds = 3600, namespace = FDT_NAMESPACES[0] } = options;
    checkWhole('tsi', tsi, 0, MAX_IDENTIFIER);
    checkWhole('firstToi', firstToi, 1, MAX_IDENTIFIER);
    this.#lastToi = firstToi - 1;
    this.#nextInstanceId = this.#lastToi % FDT_INSTANCE_IDS;
    checkWhole('lifetimeSeconds', lifetimeSeconds, 2, 2 ** 30);
    ftiOf(0, options); // Throws now if the coding is wrong, and not at the first file.
    this.#options = { ...options, clock: checkedClock(clock), lifetimeSeconds, namespace };
  }

  /** Adds a file, or replaces the one at its location, and returns its TOI. An unchanged file keeps its TOI. */
  add({ location, bytes, type, digest = true, extension }: OutgoingFile): number {
    checkText('location', location);
    if (type !== undefined) checkText('type', type);
    const fti = ftiOf(bytes.length, this.#options);
    const md5 = digest ? contentMd5(bytes) : undefined;
    const old = this.#files.get(location);
    if (md5 && old?.md5 === md5 && old.type === type) return old.toi;
    // A sender that runs for years starts again from 1.
    const toi = (this.#lastToi = (this.#lastToi % MAX_IDENTIFIER) + 1);
    this.#files.set(location, { toi, location, type, md5, length: bytes.length, fti, bytes, extension });
    this.#table = undefined;
    return toi;
  }

  /** Stops sending a file, even partway through it. Returns whether it was there. */
  remove(location: string): boolean {
    const removed = this.#files.delete(location);
    if (removed) this.#table = undefined;
    return removed;
  }

  /**
   * Generates one turn of the carousel lazily: every file once, with the table at the start, at intervals
   * and after a change. A file that is added meanwhile may wait for the next turn. With no files it is empty.
   */
  *pass(): Generator<Uint8Array, void, void> {
    let announced: Table | undefined;
    let packetsUntilTable = 0;
    for (const location of [...this.#files.keys()]) {
      const file = this.#files.get(location);
      if (!file) continue;
      for (const packet of objectPackets({ ...this.#options, ...file })) {
        if (this.#files.get(location) !== file) break;
        const table = this.#currentTable();
        if (table !== announced || packetsUntilTable === 0) {
          announced = table;
          packetsUntilTable = table.packets.length * DATA_PACKETS_PER_TABLE_PACKET;
          yield* this.#announce(table);
        }
        packetsUntilTable--;
        yield packet;
      }
    }
  }

  *#announce({ madeAt, packets }: Table): Generator<Uint8Array, void, void> {
    for (const packet of packets) {
      // The caller may have paused for longer than the table lasts.
      if (this.#options.clock() >= madeAt + this.#options.lifetimeSeconds) return;
      yield packet.slice();
    }
  }

  #currentTable(): Table {
    const { tsi, clock, lifetimeSeconds, namespace } = this.#options;
    const now = clock();
    if (this.#table && Math.abs(now - this.#table.madeAt) < lifetimeSeconds / 2) return this.#table;
    const xml = formatFdt(
      { expires: toNtp(now + lifetimeSeconds), files: [...this.#files.values()] },
      namespace,
    );
    const fti = ftiOf(xml.length, this.#options);
    const header = buildHeader(tsi, 0, fti, this.#nextInstanceId);
    this.#nextInstanceId = (this.#nextInstanceId + 1) % FDT_INSTANCE_IDS;
    return (this.#table = { madeAt: now, packets: [...packetize(header, fti, xml)] });
  }
}

function checkText(name: string, text: string): void {
  // XML cannot represent most control characters, lone surrogates, U+FFFE or U+FFFF.
  if (text.length === 0 || text.length > MAX_TEXT_LENGTH || /[\p{Cc}\p{Cs}\ufffe\uffff]/u.test(text)) {
    const rule = `from 1 to ${MAX_TEXT_LENGTH} characters, none of them a control character`;
    throw new RangeError(`${name} must have ${rule}, not ${JSON.stringify(text.slice(0, 80))}.`);
  }
}
