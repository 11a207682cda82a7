import { createRandom } from '@rondocast/core';
import { type Demand, InputError } from '@rondocast/model';
import { poissonDemand } from './poisson.js';
import { requireFromZero } from './require.js';

/** A request rate that changes over time. */
export interface RateCurve {
  /** Requests a second at `time`, from 0 to `peakRate`. */
  readonly rateAt: (time: number) => number;
  /** The highest value of `rateAt`, in requests a second. */
  readonly peakRate: number;
}

/** The curve, duration and seed for {@link varyingDemand}. */
export interface VaryingOptions extends RateCurve {
  /** Seconds. */
  readonly duration: number;
  /** Default 1. */
  readonly seed?: number;
}

const HOUR = 3600;
const MEAN_SAMPLES = 10_000;

/**
 * Poisson requests for one title at a rate that changes. They are made by thinning: requests are drawn at the
 * peak rate, and each is kept with the probability `rateAt(time) / peakRate`.
 */
export function varyingDemand({ rateAt, peakRate, duration, seed = 1 }: VaryingOptions): Demand {
  const candidates = poissonDemand({ rate: peakRate, duration, seed }).arrivals;
  const checkedRateAt = (time: number): number => {
    const rate = rateAt(time);
    if (rate >= 0 && rate <= peakRate * (1 + 1e-9)) return rate;
    throw new InputError(`the rate at ${time} s must be from 0 to the peak of ${peakRate}, not ${rate}`);
  };
  let sum = 0;
  for (let sample = 0; sample < MEAN_SAMPLES; sample++) {
    sum += checkedRateAt(((sample + 0.5) / MEAN_SAMPLES) * duration);
  }
  return {
    arrivals: {
      *[Symbol.iterator]() {
        const random = createRandom(seed, 1);
        for (const arrival of candidates) {
          if (random.uniform() * peakRate < checkedRateAt(arrival.time)) yield arrival;
        }
      },
    },
    duration,
    rates: [sum / MEAN_SAMPLES],
    steady: false,
  };
}

/**
 * A day that is busy from 10:00 to 16:00, repeated for ever from midnight at time 0. The rates default to
 * 15 and 0.3 requests a minute, as in Figure 10 of the SWAB paper. Its text gives no slopes, so the rise and
 * the fall here each take two hours, along half a cosine.
 */
export function dailyCurve({
  peakRate = 15 / 60,
  quietRate = peakRate / 50,
}: { readonly peakRate?: number; readonly quietRate?: number } = {}): RateCurve {
  requireFromZero('the quiet rate', quietRate);
  if (!(peakRate >= quietRate)) throw new InputError('the peak rate must not be under the quiet rate');
  return {
    peakRate,
    rateAt(time) {
      const hour = (time / HOUR) % 24;
      const slope = Math.min(Math.max(10 - hour, hour - 16, 0) / 2, 1);
      return quietRate + ((peakRate - quietRate) * (1 + Math.cos(Math.PI * slope))) / 2;
    },
  };
}
