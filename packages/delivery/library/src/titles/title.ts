import { Layout, type Manifest, type Part } from '@rondocast/wire';
import { readSlice, type Slice } from './slices.js';

export type Heading = Omit<Manifest, 'format' | 'parts' | 'ended'>;

/** A video that can be served. It holds where its bytes are, and never the bytes. Get one from `openTitle`. */
export class Title {
  /** The manifest without its parts. */
  readonly heading: Heading;
  /** Where each file lies in the title's run of bytes. */
  readonly layout = new Layout();
  /** No more parts will come. */
  ended = false;
  readonly #places: Pick<Slice, 'path' | 'offset'>[] = [];

  /** @internal */
  constructor(heading: Heading) {
    this.heading = heading;
  }

  get name(): string {
    return this.heading.name;
  }

  get manifest(): Manifest {
    return { format: 'rondo.title/1', ...this.heading, ended: this.ended, parts: [...this.layout.parts] };
  }

  /** @internal */
  append(part: Part, places: readonly Pick<Slice, 'path' | 'offset'>[]): void {
    this.layout.append(part);
    for (const { path, offset } of places) this.#places.push({ path, offset });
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
      await readSlice(this.#places[file.index], from - file.offset, target);
    }
    return bytes;
  }
}
