export interface Arrival {
  /** Seconds from 0. */
  readonly time: number;
  /** An index into the titles, from 0. */
  readonly title: number;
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
