import type { TitleFile, TitleLayout } from '../outline.js';

/** A media file, and when a player shows it. Times are media seconds. */
export interface Segment {
  readonly file: TitleFile;
  /** The segments of its track. */
  readonly reel: readonly Segment[];
  /** Its place in `reel`. */
  readonly number: number;
  readonly start: number;
  readonly end: number;
}

/** The media files of a title, track by track. It follows a live title as that grows. */
export class Reels {
  readonly #layout: TitleLayout;
  readonly #keepsGaps: boolean;
  readonly #reels = new Map<number, Segment[]>();
  readonly #segments: (Segment | undefined)[] = [];

  /** A playlist closes the gaps where a live encoder paused. With `keepsGaps`, they take time as they do on the air. */
  constructor(layout: TitleLayout, keepsGaps = false) {
    this.#layout = layout;
    this.#keepsGaps = keepsGaps;
  }

  /** Gives nothing for an init segment. */
  segmentOf(file: TitleFile): Segment | undefined {
    this.#grow();
    return this.#segments[file.index];
  }

  #grow(): void {
    const { files } = this.#layout;
    while (this.#segments.length < files.length) {
      const file = files[this.#segments.length];
      this.#segments.push(file.duration === undefined ? undefined : this.#place(file, file.duration));
    }
  }

  #place(file: TitleFile, duration: number): Segment {
    const reel = this.#reels.get(file.track) ?? [];
    this.#reels.set(file.track, reel);
    const after = reel.at(-1)?.end ?? file.position;
    const start = this.#keepsGaps ? Math.max(after, file.position) : after;
    const segment = { file, reel, number: reel.length, start, end: start + duration };
    reel.push(segment);
    return segment;
  }
}
