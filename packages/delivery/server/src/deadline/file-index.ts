import type { Pieces } from '@rondocast/edf';
import type { Layout, PlacedFile } from '@rondocast/wire';

/** The media files of one track, as the pieces that the scheduler sends. */
export interface TrackFiles {
  /** An index into the title's tracks. */
  readonly track: number;
  readonly files: readonly PlacedFile[];
  readonly pieces: Pieces;
  readonly bytes: number;
}

/** Finds a title's media files by track, and each one's place in its track. Init segments are in no track. */
export class FileIndex {
  readonly tracks = new Map<number, TrackFiles>();
  readonly #layout: Layout;
  readonly #pieceOf: Int32Array;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.#pieceOf = new Int32Array(layout.files.length).fill(-1);
    const byTrack = new Map<number, PlacedFile[]>();
    for (const file of layout.files) {
      if (file.duration === undefined) continue;
      const files = byTrack.get(file.track) ?? [];
      byTrack.set(file.track, files);
      this.#pieceOf[file.index] = files.push(file) - 1;
    }
    for (const [track, files] of byTrack) {
      const edges = new Float64Array(files.length + 1);
      // A piece with no length would have no position of its own to start a cursor at.
      files.forEach(
        ({ duration = 0 }, piece) => (edges[piece + 1] = edges[piece] + Math.max(duration, 0.001)),
      );
      const bits = Float64Array.from(files, ({ bytes }) => 8 * bytes);
      this.tracks.set(track, {
        track,
        files,
        pieces: { edges, bits },
        bytes: bits.reduce((a, b) => a + b) / 8,
      });
    }
  }

  /** Nothing for an init segment, or an index that the title does not have. */
  find(file: number): { track: TrackFiles; piece: number } | undefined {
    const piece = file < this.#pieceOf.length ? this.#pieceOf[file] : -1;
    const track = piece < 0 ? undefined : this.tracks.get(this.#layout.files[file].track);
    return track && { track, piece };
  }
}
