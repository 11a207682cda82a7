import { createRandom } from '@rondocast/core';
import type { Arrival, Demand } from '@rondocast/model';
import { requireAboveZero, requireCount, requireWithinLimit } from './require.js';

/** The audience for {@link decayingDemand}. */
export interface DecayingOptions {
  /** How many viewers come in all. A whole number from 0. */
  readonly viewers: number;
  /**
   * The rate of decay, per second: on average a viewer is 1 / `decayRate` seconds late. The ALB paper has
   * 0.14 a minute.
   */
  readonly decayRate: number;
  /** Default 1. */
  readonly seed?: number;
}

/** The audience of a live event that starts at time 0. Each viewer is late by an exponential time. */
export function decayingDemand({ viewers, decayRate, seed = 1 }: DecayingOptions): Demand {
  requireCount('the number of viewers', viewers, 0);
  requireAboveZero('the decay rate', decayRate);
  requireWithinLimit(viewers);
  function* arrive(): Generator<Arrival> {
    const random = createRandom(seed);
    let time = 0;
    // The first of n exponential times is exponential at n times the rate, so they come out sorted.
    for (let absent = viewers; absent > 0; absent--) {
      time += random.exponential(absent * decayRate);
      yield { time, title: 0 };
    }
  }
  let duration = 0;
  for (const { time } of arrive()) duration = time;
  return {
    arrivals: { [Symbol.iterator]: arrive },
    duration,
    rates: [duration > 0 ? viewers / duration : 0],
    steady: false,
  };
}
