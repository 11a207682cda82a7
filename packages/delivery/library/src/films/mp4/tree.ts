// Boxes on disk. Only their headers are read, since the tables of a long film run to many megabytes.
import type { FilmFile } from '../film-file.js';

/** No box that is read whole is near this size, unless the file is damaged. */
const MOST_BYTES = 2 ** 26;

export class Box {
  readonly file: FilmFile;
  readonly type: string;
  /** Where its header starts, where its content starts, and where it ends. */
  readonly at: number;
  readonly start: number;
  readonly end: number;

  constructor(file: FilmFile, type = '', at = 0, start = 0, end = file.size) {
    this.file = file;
    this.type = type;
    this.at = at;
    this.start = start;
    this.end = end;
  }

  /** The boxes directly inside it, or only those of one type. */
  *children(type?: string): Generator<Box> {
    for (let at = this.start; at + 8 <= Math.min(this.end, this.file.size);) {
      const header = this.file.read(at, 16);
      const stated = header.readUInt32BE(0);
      const isLarge = stated === 1 && header.length === 16;
      const size = isLarge ? Number(header.readBigUInt64BE(8)) : stated || this.end - at;
      if (size < 8) return;
      const child = new Box(
        this.file,
        header.toString('latin1', 4, 8),
        at,
        at + (isLarge ? 16 : 8),
        at + size,
      );
      if (type === undefined || child.type === type) yield child;
      at += size;
    }
  }

  find(type: string, ...deeper: string[]): Box | undefined {
    const [child] = this.children(type) as Iterable<Box | undefined>;
    return deeper.length > 0 ? child?.find(deeper[0], ...deeper.slice(1)) : child;
  }

  /** Throws if it is missing. */
  get(type: string, ...deeper: string[]): Box {
    const found = this.find(type, ...deeper);
    if (!found) throw new RangeError(`its ${deeper.at(-1) ?? type} box is missing`);
    return found;
  }

  content(): Buffer {
    if (this.end - this.start > MOST_BYTES) throw new RangeError(`its ${this.type} box is too large`);
    return this.file.read(this.start, this.end - this.start);
  }
}

/** A sample as an MP4 file lists it, in the ticks of its track and before any edit. */
export interface Mp4Sample {
  readonly dts: number;
  readonly pts: number;
  readonly duration: number;
  readonly key: boolean;
  readonly at: number;
  readonly length: number;
  readonly entry: number;
}
