import { BoundedMap } from './bounded-map.js';
import type { FileEntry } from './fdt.js';
import { keyOf } from './object-receiver.js';
import { FDT_INSTANCE_IDS } from './packet.js';

/** The most text that each of the directory's maps holds. */
const MAX_CHARACTERS = 2 ** 23;

export interface Listing extends FileEntry {
  readonly tsi: number;
  readonly instanceId: number;
  /** In seconds since 1970. */
  readonly expiresAt: number;
}

/** What a receiver has learnt from file tables: RFC 6726's FDT database, with a limit on its size. */
export class Directory {
  readonly #byToi: BoundedMap<string, Listing>;
  readonly #byLocation: BoundedMap<string, Listing>;

  constructor(maxFiles: number) {
    this.#byToi = new BoundedMap(maxFiles, MAX_CHARACTERS);
    this.#byLocation = new BoundedMap(maxFiles, MAX_CHARACTERS);
  }

  add(parsed: Listing, now: number): void {
    // A parsed string can be a slice of the table's text, which keeps all of it in memory. Cloning copies the strings.
    const listing = structuredClone(parsed);
    const { tsi, toi, location, type, encoding, md5, expiresAt } = listing;
    const characters = [location, type, encoding, md5].join('').length;
    if (expiresAt >= (this.find(tsi, toi, now)?.expiresAt ?? now)) {
      this.#byToi.set(keyOf(tsi, toi), listing, characters);
    }
    if (!this.#newerThan(listing, now)) this.#byLocation.set(`${tsi}/${location}`, listing, characters);
  }

  /** An object's listing, unless it has expired. */
  find(tsi: number, toi: number, now: number): Listing | undefined {
    return unexpired(this.#byToi.get(keyOf(tsi, toi)), now);
  }

  /** Whether a later table gives the file's location to another object. */
  isSuperseded(listing: Listing, now: number): boolean {
    return (this.#newerThan(listing, now) ?? listing).toi !== listing.toi;
  }

  #newerThan({ tsi, location, instanceId }: Listing, now: number): Listing | undefined {
    const latest = unexpired(this.#byLocation.get(`${tsi}/${location}`), now);
    if (!latest) return undefined;
    // Instance ids wrap, so "later" means less than half the circle ahead.
    const lead = (latest.instanceId - instanceId + FDT_INSTANCE_IDS) % FDT_INSTANCE_IDS;
    return lead > 0 && lead < FDT_INSTANCE_IDS / 2 ? latest : undefined;
  }
}

function unexpired(listing: Listing | undefined, now: number): Listing | undefined {
  return listing && now <= listing.expiresAt ? listing : undefined;
}
