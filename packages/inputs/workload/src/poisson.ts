import { createRandom } from '@rondocast/core';
import type { Demand } from '@rondocast/model';
import { requireAboveZero, requireFromZero, requireWithinLimit } from './require.js';

/** The rate, duration and seed for {@link poissonDemand}. */
export interface PoissonOptions {
  /** Requests a second. */
  readonly rate: number;
  /** Seconds. */
  readonly duration: number;
  /** Default 1. */
  readonly seed?: number;
}

/** Requests for one title that come independently, at a steady rate. */
export function poissonDemand({ rate, duration, seed = 1 }: PoissonOptions): Demand {
  requireFromZero('the request rate', rate);
  requireAboveZero('the duration', duration);
  requireWithinLimit(rate * duration);
  return {
    arrivals: {
      *[Symbol.iterator]() {
        const random = createRandom(seed);
        for (let time = random.exponential(rate); time < duration; time += random.exponential(rate)) {
          yield { time, title: 0 };
        }
      },
    },
    duration,
    rates: [rate],
    steady: true,
  };
}
