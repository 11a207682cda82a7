import type { Limits, Video } from '@rondocast/model';
import type { Habits } from '@rondocast/workload';

/** One place in a grid. It is run once for each seed. */
export interface Point {
  /** An index into the sweep's videos. */
  readonly video: number;
  readonly protocol: string;
  /** Those left out are chosen by the protocol. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly limits: Limits;
  /** Poisson requests a second. */
  readonly requestRate: number;
}

export interface Sweep {
  readonly videos: readonly { readonly name: string; readonly video: Video }[];
  readonly points: readonly Point[];
  /** A seed gives the same requests to every protocol. */
  readonly seeds: readonly number[];
  /** Seconds of requests in each run. Default: enough for a useful interval. */
  readonly duration?: number;
  /** Seconds. See `Setting` in the model. */
  readonly shortestSegment?: number;
  /** How the viewers of every run behave. Default `whole`. */
  readonly habits?: Habits;
  readonly verify?: 'all' | 'sample';
}
