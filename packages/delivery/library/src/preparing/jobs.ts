// The work that is done off the server's thread, as it passes between threads.
import type { Part } from '@rondocast/wire';
import type { Slice } from '../hls/slices.js';
import type { Extent } from '../packaging/package-film.js';
import type { Description } from '../titles/title.js';

export interface CacheSettings {
  readonly cache: string;
  readonly cacheBytes: number;
  readonly keepCopies: boolean;
}

/** What a title is made from: a playlist, or a film and the subtitle files beside it. */
export interface Source {
  readonly path: string;
  readonly sidecars: readonly string[];
}

/**
 * How far a job goes:
 * - `check` reads only headers and playlists.
 * - `prepare` reads the whole title and indexes it in the cache. A film is left unread if the cache is full.
 * - `verify` reads it even if the cache is full.
 * - `open` does the same as `verify`, and also returns the title.
 */
export type Depth = 'check' | 'prepare' | 'verify' | 'open';

export type TitleJob = CacheSettings & Source & { readonly depth: Depth };

export type Job = TitleJob | (CacheSettings & { readonly depth: 'tidy' });

/** Where a title's bytes are: a film and its recipes in the cache, or the files of an HLS title. */
export type TitleStorage =
  | {
      readonly index: string;
      readonly recipes: readonly Extent[];
      readonly stamp: string;
      readonly version: string;
    }
  | { readonly slices: readonly Slice[]; readonly keys: ReadonlyMap<string, Slice> };

export interface Outcome {
  /** The title's length in seconds, if known. */
  readonly length?: number;
  /** A sentence for each thing that is left out or changed. */
  readonly notices: readonly string[];
  /** Whether all of it has been read. */
  readonly prepared: boolean;
  readonly title?: {
    readonly id: string;
    readonly description: Description;
    readonly parts: readonly Part[];
    readonly storage: TitleStorage;
  };
}
