import type { Limits, Video } from '@rondocast/model';
import type { Habits } from '@rondocast/workload';

/** One place in a grid. It is run once for each seed. */
export interface Point {
  /** An index into the sweep's videos. */
  readonly video: number;
  /** The protocol's name. */
  readonly protocol: string;
  /** Those left out are chosen by the protocol. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The limits that the protocol is planned for and verified against. */
  readonly limits: Limits;
  /** Poisson requests a second. */
  readonly requestRate: number;
}

/** A grid of simulations, as `parseSweep` reads it from a file. */
export interface Sweep {
  /** Each video, with the name that its rows will carry. */
  readonly videos: readonly { readonly name: string; readonly video: Video }[];
  /** Every combination of video, limits, request rate, protocol and options. */
  readonly points: readonly Point[];
  /** A seed gives the same requests to every protocol. */
  readonly seeds: readonly number[];
  /** Seconds of requests in each run. Default: enough for a useful interval. */
  readonly duration?: number;
  /** The fewest seconds that a segment may last. Default 0. */
  readonly shortestSegment?: number;
  /** How the viewers of every run behave. Default `whole`. */
  readonly habits?: Habits;
  /** Whether every viewer is verified, or in a large run only a sample. Default `sample`. */
  readonly verify?: 'all' | 'sample';
}
