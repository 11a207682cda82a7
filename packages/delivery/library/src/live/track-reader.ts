import { InputError } from '@rondocast/model';
import type { MediaFile } from '@rondocast/wire';
import { initSource, mediaSource, type Run, type Source } from '../titles/parts.js';
import type { Playlist, Segment } from '../titles/playlist.js';
import { readPlaylist } from '../titles/presentation.js';
import { locate, type Slice } from '../titles/slices.js';
import type { Cursor, Journal } from './journal.js';

/** A file that is safe in the journal. */
export interface KeptFile {
  readonly file: MediaFile;
  readonly copy: string;
  readonly cursor: Cursor;
}

interface Found {
  readonly segment: Segment;
  readonly slice: Slice;
  readonly key: string;
}

/** Follows one growing media playlist. */
export class TrackReader {
  readonly #place: { root: string; playlist: string; track: number };
  /** A half-written playlist may stop at any old segment, so all of them are remembered. */
  readonly #seen = new Set<string>();
  #cursor: Cursor | undefined;
  ended = false;
  /** Seconds. */
  targetDuration = 0;

  constructor(place: { root: string; playlist: string; track: number }) {
    this.#place = place;
  }

  /** Goes on after the last of `cursors`. */
  resume(cursors: readonly Cursor[]): void {
    for (const { key } of cursors) this.#seen.add(key);
    this.#cursor = cursors.at(-1);
  }

  /** Whether the playlist carries on the event that `cursors` were read from. */
  async continues(cursors: readonly Cursor[]): Promise<boolean> {
    const keys = new Set(cursors.map(({ key }) => key));
    const { segments } = await readPlaylist(this.#place.playlist, true);
    if (segments[0]?.sequence > (cursors.at(-1)?.sequence ?? Infinity)) return true;
    for (const segment of segments) {
      if (keys.has((await this.#find(segment))?.key ?? '')) return true;
    }
    return false;
  }

  /** Copies the segments that are new. `onLoss` hears of any that the encoder deleted before they were seen. */
  async *read(journal: Journal, onLoss: (count: number) => void): AsyncGenerator<Run<KeptFile>> {
    const { root, playlist: file, track } = this.#place;
    const playlist = await readPlaylist(file, true);
    this.targetDuration = Math.max(this.targetDuration, playlist.targetDuration);
    for (const { segment, slice, key } of await this.#newIn(playlist)) {
      const { sequence, duration } = segment;
      const skipped = this.#cursor ? sequence - this.#cursor.sequence - 1 : 0;
      const discontinuity = segment.discontinuity || skipped !== 0;
      const sources: Source[] = [mediaSource(track, { ...segment, discontinuity }, slice)];
      if (segment.init) sources.unshift(initSource(track, await locate(root, file, segment.init)));
      const kept = [];
      for (const source of sources) kept.push({ ...source, ...(await journal.keep(source.slice)) });
      const cursor = { key, sequence, init: segment.init && kept[0].sha256 };
      if (cursor.init && cursor.init === this.#cursor?.init) kept.shift();
      if (skipped > 0) onLoss(skipped);
      this.#seen.add(key);
      this.#cursor = cursor;
      const files = kept.map(({ file, copy, sha256 }) => ({ file: { ...file, sha256 }, copy, cursor }));
      yield { duration, files };
    }
    this.ended = playlist.ended;
  }

  async #newIn({ segments }: Playlist): Promise<Found[]> {
    const fresh: Found[] = [];
    for (const segment of segments.toReversed()) {
      const found = await this.#find(segment);
      if (this.#seen.has(found?.key ?? '')) break;
      if (found) fresh.unshift(found);
      else if (segment.sequence === this.#cursor?.sequence) break;
    }
    return fresh;
  }

  /** Gives nothing for a segment that has been deleted, or is not yet written. */
  async #find(segment: Segment): Promise<Found | undefined> {
    try {
      const slice = await locate(this.#place.root, this.#place.playlist, segment);
      // A file that holds many segments changes with each new one.
      const version = segment.range ? `${slice.offset}+${slice.length}` : slice.version;
      return { segment, slice, key: `${segment.sequence} ${segment.uri} ${version}` };
    } catch (error) {
      if (error instanceof InputError && /is (missing|empty)$|too few/.test(error.reason)) return undefined;
      throw error;
    }
  }
}
