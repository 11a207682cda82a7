import type { Playlist, Segment } from '@rondocast/media';
import type { MediaFile } from '@rondocast/wire';
import { readPlaylist } from '../hls/presentation.js';
import { isUnwritten } from '../hls/slices.js';
import { initSource, mediaSource, type LocatedFile, type TrackPlaylist } from '../hls/sources.js';
import type { Run } from '../titles/parts.js';
import type { ReadPosition, Journal } from './journal.js';

/** A file that is safe in the journal. */
export interface KeptFile {
  readonly file: MediaFile;
  readonly copy: string;
  readonly cursor: ReadPosition;
}

interface LocatedSegment {
  readonly segment: Segment;
  readonly source: LocatedFile;
  readonly key: string;
}

/** Follows one growing media playlist. */
export class TrackReader {
  readonly #place: TrackPlaylist;
  /** Every segment read so far. The last one is not enough, since a half-written playlist may end at an earlier one. */
  readonly #seen = new Set<string>();
  #cursor: ReadPosition | undefined;
  ended = false;
  /** The longest EXT-X-TARGETDURATION so far, in seconds. */
  targetDuration = 0;

  constructor(place: TrackPlaylist) {
    this.#place = place;
  }

  /** Goes on after the last of `cursors`. */
  resume(cursors: readonly ReadPosition[]): void {
    for (const { key } of cursors) this.#seen.add(key);
    this.#cursor = cursors.at(-1);
  }

  /** Whether the playlist carries on the event that `cursors` were read from. */
  async continues(cursors: readonly ReadPosition[]): Promise<boolean> {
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
    const playlist = await readPlaylist(this.#place.playlist, true);
    this.targetDuration = Math.max(this.targetDuration, playlist.targetDuration);
    for (const { segment, source, key } of await this.#newIn(playlist)) {
      const { sequence, duration } = segment;
      const skipped = this.#cursor ? sequence - this.#cursor.sequence - 1 : 0;
      const discontinuity = segment.discontinuity || skipped !== 0;
      const sources: LocatedFile[] = [
        { ...source, file: { ...source.file, ...(discontinuity && { discontinuity }) } },
      ];
      if (segment.init) sources.unshift(await initSource(this.#place, segment.init, sequence));
      const kept = [];
      for (const { file, slice, keySlice } of sources) {
        if (keySlice) await journal.keep(keySlice);
        kept.push({ file, ...(await journal.keep(slice)) });
      }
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

  async #newIn({ segments }: Playlist): Promise<LocatedSegment[]> {
    const fresh: LocatedSegment[] = [];
    for (const segment of segments.toReversed()) {
      const found = await this.#find(segment);
      if (this.#seen.has(found?.key ?? '')) break;
      if (found) fresh.unshift(found);
      else if (segment.sequence === this.#cursor?.sequence) break;
    }
    return fresh;
  }

  /** Returns `undefined` for a segment that has been deleted, or is not yet written. */
  async #find(segment: Segment): Promise<LocatedSegment | undefined> {
    try {
      const source = await mediaSource(this.#place, segment);
      const { slice } = source;
      // A file that holds many segments changes with each new one.
      const version = segment.range ? `${slice.offset}+${slice.length}` : slice.version;
      return { segment, source, key: `${segment.sequence} ${segment.uri} ${version}` };
    } catch (error) {
      if (isUnwritten(error)) return undefined;
      throw error;
    }
  }
}
