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
 * `check` reads only headers and playlists. `prepare` reads all of the title into the cache, if that has room, and
 * `verify` does so even if it has none. `open` does too, and gives the title.
 */
export type Depth = 'check' | 'prepare' | 'verify' | 'open';

export type TitleJob = CacheSettings & Source & { readonly depth: Depth };

export type Job = TitleJob | (CacheSettings & { readonly depth: 'tidy' });

/** Where a title's files come from. */
export type Places =
  | {
      readonly index: string;
      readonly recipes: readonly Extent[];
      readonly stamp: string;
      readonly version: string;
    }
  | { readonly slices: readonly Slice[]; readonly keys: ReadonlyMap<string, Slice> };

export interface Outcome {
  /** Seconds, if known. */
  readonly length?: number;
  /** Whatever is left out or changed. */
  readonly notices: readonly string[];
  /** Whether all of it has been read. */
  readonly prepared: boolean;
  readonly title?: {
    readonly id: string;
    readonly description: Description;
    readonly parts: readonly Part[];
    readonly places: Places;
  };
}
