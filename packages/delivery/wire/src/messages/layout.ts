import { firstIndex } from '@rondocast/core';
import { InputError, TIME_TOLERANCE, variableRateVideo, type Video } from '@rondocast/model';
import type { MediaFile, Part } from './manifest.js';

/** Protocols see a title in slices of this length, or in fewer and longer ones if it is long. */
const SLICE_SECONDS = 0.1;
const MOST_SLICES = 36_000;

/** A file whose hash may not be known yet. */
export type FileOutline = Omit<MediaFile, 'sha256'>;

/** A part whose files are of the given kind. */
export type PartOf<File extends FileOutline> = Omit<Part, 'files'> & { files: File[] };

/** A file, and where it lies in its title. */
export type PlacedFile<File extends FileOutline = MediaFile> = File & {
  /** Among all files of the title. */
  readonly index: number;
  readonly offset: number;
  /** The start of its part, in seconds. */
  readonly position: number;
};

/**
 * The map from media time to bytes. A title is one run of bytes: the files of each part, end to end. A part's
 * bytes are spread evenly over its time, so any range of media is one range of bytes.
 */
export class Layout<File extends FileOutline = MediaFile> {
  readonly #parts: PartOf<File>[] = [];
  readonly #files: PlacedFile<File>[] = [];
  readonly #offsets = [0];
  #longestPart = 0;
  #peakBitsPerSecond = 0;

  constructor(parts: Iterable<PartOf<File>> = []) {
    for (const part of parts) this.append(part);
  }

  /** In order of time. */
  get parts(): readonly PartOf<File>[] {
    return this.#parts;
  }

  /** The files of all parts, in order. */
  get files(): readonly PlacedFile<File>[] {
    return this.#files;
  }

  /** The size of all files together. */
  get bytes(): number {
    return this.#offsets[this.#parts.length];
  }

  /** Seconds. */
  get length(): number {
    return this.#parts.at(-1)?.end ?? 0;
  }

  /** Seconds. A player needs a whole part before it starts on it, so every viewer waits this much more. */
  get longestPart(): number {
    return this.#longestPart;
  }

  /** The rate of the densest part. */
  get peakBitsPerSecond(): number {
    return this.#peakBitsPerSecond;
  }

  /** Adds a part at the end, as a live title grows. Throws `InputError` if it is out of order. */
  append(part: PartOf<File>): void {
    const { start, end, files } = part;
    if (start < this.length - TIME_TOLERANCE || end <= start) {
      throw new InputError(`part ${this.#parts.length + 1} of the title is out of order`);
    }
    let offset = this.bytes;
    for (const file of files) {
      this.#files.push({ ...file, index: this.#files.length, offset, position: start });
      offset += file.bytes;
    }
    this.#longestPart = Math.max(this.#longestPart, end - start);
    this.#peakBitsPerSecond = Math.max(this.#peakBitsPerSecond, (8 * (offset - this.bytes)) / (end - start));
    this.#parts.push(part);
    this.#offsets.push(offset);
  }

  /** The bytes before media second `position`. */
  offsetAt(position: number): number {
    const index = firstIndex(this.#parts.length, (part) => this.#parts[part].end > position);
    if (index === this.#parts.length) return this.bytes;
    const { start, end } = this.#parts[index];
    const share = Math.max(0, position - start) / (end - start);
    return this.#offsets[index] + Math.round(share * (this.#offsets[index + 1] - this.#offsets[index]));
  }

  /** The files that hold any of the bytes from `start` up to `end`. */
  filesIn(start: number, end: number): PlacedFile<File>[] {
    const files = this.#files;
    return files.slice(
      firstIndex(files.length, (index) => files[index].offset + files[index].bytes > start),
      firstIndex(files.length, (index) => files[index].offset >= end),
    );
  }

  /** The title as a protocol sees it. Both ends of a one-way link work out the same one. */
  toVideo(): Video {
    const slices = Math.min(MOST_SLICES, Math.ceil(this.length / SLICE_SECONDS));
    const before = (slice: number): number => this.offsetAt((this.length * slice) / slices);
    const bits = Float64Array.from({ length: slices }, (_, slice) => 8 * (before(slice + 1) - before(slice)));
    return variableRateVideo(bits, slices / this.length);
  }
}
