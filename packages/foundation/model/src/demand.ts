/** Something that a viewer does after its first request. `play` is a jump, or a resume after a pause. */
export type Action =
  | { readonly time: number; readonly kind: 'play'; readonly position: number }
  | { readonly time: number; readonly kind: 'pause' | 'stop' };

/** One viewing. Without `from` and `actions` it is the papers' viewer, who watches from start to end. */
export interface Arrival {
  /** Seconds from 0. */
  readonly time: number;
  /** An index into the titles, from 0. */
  readonly title: number;
  /** The media second at which playing starts. Default 0. */
  readonly from?: number;
  /**
   * In time order, none before `time` and none after a `stop`. Reaching the end of the video is a pause. A
   * scheduler learns of each action only when it happens.
   */
  readonly actions?: readonly Action[];
}

/** Requests to replay. */
export interface Demand {
  /** In time order. Each pass over it gives the same arrivals, so they can be generated and never stored. */
  readonly arrivals: Iterable<Arrival>;
  /** Seconds during which requests come. */
  readonly duration: number;
  /** Mean requests a second for each title. */
  readonly rates: readonly number[];
  /** A Poisson process at `rates` throughout. Only such demand has a steady state to estimate. */
  readonly steady: boolean;
  /**
   * Must be true if any arrival has `from` or `actions`. Set it from the kind of demand, such as the columns
   * that a log has, and never by looking through the rows. Otherwise a design could depend on what viewers do
   * later.
   */
  readonly realViewers?: boolean;
}

/** Requests for one title at the given times, which may be in any order. */
export function demandAt(times: ArrayLike<number>): Demand {
  const sorted = new Float64Array(times).sort();
  const duration = sorted.at(-1) ?? 0;
  return {
    arrivals: {
      *[Symbol.iterator]() {
        for (const time of sorted) yield { time, title: 0 };
      },
    },
    duration,
    rates: [duration > 0 ? sorted.length / duration : 0],
    steady: false,
  };
}
