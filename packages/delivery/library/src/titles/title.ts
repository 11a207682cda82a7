import { Layout, type Manifest, type PlacedFile } from '@rondocast/wire';
import { digestOf } from '../fingerprints.js';
import { readSlice, type Slice } from '../hls/slices.js';
import { partsOf } from './parts.js';

/** A manifest without its parts. */
export type Heading = Omit<Manifest, 'format' | 'parts' | 'ended'>;

/** What a title's own files say of it. */
export type Description = Omit<Heading, 'name' | 'id' | 'live'>;

/** Fills `target` from one file of a title, starting `skip` bytes into it. */
export type FileReader = (file: PlacedFile, skip: number, target: Uint8Array) => Promise<void>;

/** Keeps only the best variant and its renditions. Their tracks always come first, so no track changes its number. */
export function bestVariantOf<Whole extends Description>(whole: Whole): Whole {
  const { tracks, variants = [] } = whole;
  const best = variants
    .filter(({ track }) => track === 0)
    .sort((a, b) => (b.bandwidth ?? 0) - (a.bandwidth ?? 0))
    .at(0);
  if (!best || variants.length === 1) return whole;
  const other = tracks.findIndex(
    ({ type, group }, index) => index > 0 && (type === 'main' || group !== best[type]),
  );
  return { ...whole, tracks: other < 0 ? tracks : tracks.slice(0, other), variants: [best] };
}

/** A video that can be served. It knows where its bytes are, and reads them on demand. Get one from `openTitle`. */
export class Title {
  /** The manifest without its parts. */
  readonly heading: Heading;
  /** Where each file lies in the title's run of bytes. */
  readonly layout = new Layout();
  /** Whether all its parts are there. It is false while a live event goes on. */
  ended = false;
  readonly #readFile: FileReader;
  readonly #keys: ReadonlyMap<string, Slice>;

  /** @internal */
  constructor(heading: Heading, readFile: FileReader, keys: ReadonlyMap<string, Slice> = new Map()) {
    this.heading = heading;
    this.#readFile = readFile;
    this.#keys = keys;
  }

  /** The name under which it is served. */
  get name(): string {
    return this.heading.name;
  }

  /** All that a gateway needs to know of it. */
  get manifest(): Manifest {
    return { format: 'rondo.title/1', ...this.heading, ended: this.ended, parts: [...this.layout.parts] };
  }

  /** The bytes from `start` up to `end`, with the title's files laid end to end. */
  async read(
    start: number,
    end: number,
    bytes: Uint8Array = new Uint8Array(end - start),
  ): Promise<Uint8Array> {
    if (!(start >= 0 && end <= this.layout.bytes))
      throw new RangeError(`${start}-${end} is outside ${this.name}`);
    for (const file of this.layout.filesIn(start, end)) {
      const from = Math.max(start, file.offset);
      const target = bytes.subarray(from - start, Math.min(end, file.offset + file.bytes) - start);
      await this.#readFile(file, from - file.offset, target);
    }
    return bytes;
  }

  /** The title with only its best variant. A protocol's schedule needs this, since it sends every track. */
  withBestVariant(): Title {
    const heading = bestVariantOf(this.heading);
    if (heading === this.heading) return this;
    const isKept = ({ track }: { track: number }): boolean => track < heading.tracks.length;
    const places = this.layout.files.filter(isKept);
    const readFile: FileReader = ({ index }, skip, target) => this.#readFile(places[index], skip, target);
    const title = new Title({ ...heading, id: digestOf([heading.id, 'best']) }, readFile, this.#keys);
    const runs = this.layout.parts.map(({ files }) => ({
      duration: files.reduce((sum, { track, duration = 0 }) => sum + (track === 0 ? duration : 0), 0),
      files: files.filter(isKept),
    }));
    for (const part of partsOf(runs)) title.layout.append(part);
    title.ended = true;
    return title;
  }

  /** The AES key that files of the manifest call `name`. `read` never returns a key, so none is multicast. */
  async key(name: string): Promise<Uint8Array | undefined> {
    const slice = this.#keys.get(name);
    if (!slice) return undefined;
    const key = new Uint8Array(slice.length);
    await readSlice(slice, 0, key);
    return key;
  }
}
