import type { TitleFile, TitleLayout } from '../outline.js';

/** A media file, and when a player shows it. Times are media seconds. */
export interface Segment {
  /** The file that holds it. */
  readonly file: TitleFile;
  /** The segments of its track. */
  readonly trackSegments: readonly Segment[];
  /** Its place in `trackSegments`. */
  readonly number: number;
  /** When its first frame is shown. */
  readonly start: number;
  /** When the next segment takes over. */
  readonly end: number;
}

/** The media files of a title, track by track. It follows a live title as that grows. */
export class SegmentIndex {
  readonly #layout: TitleLayout;
  readonly #keepsPauses: boolean;
  readonly #byTrack = new Map<number, Segment[]>();
  /** Where each track has got to. */
  readonly #ends = new Map<number, number>();
  readonly #segments: (Segment | undefined)[] = [];

  /** A playlist leaves out the pauses of a live encoder. With `keepsPauses`, they take time as they do on the air. */
  constructor(layout: TitleLayout, keepsPauses = false) {
    this.#layout = layout;
    this.#keepsPauses = keepsPauses;
  }

  /** Gives nothing for an init segment, or for one that marks a gap in its track, which players pass over. */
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

  #place(file: TitleFile, duration: number): Segment | undefined {
    const after = this.#ends.get(file.track) ?? file.position;
    const start = this.#keepsPauses ? Math.max(after, file.position) : after;
    this.#ends.set(file.track, start + duration);
    if (file.gap) return undefined;
    const trackSegments = this.#byTrack.get(file.track) ?? [];
    this.#byTrack.set(file.track, trackSegments);
    const segment = { file, trackSegments, number: trackSegments.length, start, end: start + duration };
    trackSegments.push(segment);
    return segment;
  }
}
