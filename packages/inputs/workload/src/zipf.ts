import { createRandom, firstIndex, prefixSums } from '@rondocast/core';
import { type Demand, InputError } from '@rondocast/model';
import { poissonDemand, type PoissonOptions } from './poisson.js';
import { requireAboveZero, requireCount } from './require.js';

/** The titles and their popularity for {@link zipfDemand}. `rate` is for all titles together. */
export interface ZipfOptions extends PoissonOptions {
  /** How many titles share `rate`. Title 0 starts as the most popular. */
  readonly titles: number;
  /** See {@link zipfShares}. */
  readonly skew?: number;
  /** Seconds. This often, each title drops one rank and the last becomes the first. Default never. */
  readonly shiftEvery?: number;
}

/** Each rank's share of the requests, in proportion to 1 / rank^(1 − skew). A skew of 1 makes all equal. */
export function zipfShares(titles: number, skew = 0.271): number[] {
  requireCount('the number of titles', titles, 1);
  if (!(skew <= 1 && skew > -Infinity)) throw new InputError(`the skew must be at most 1, not ${skew}`);
  const weights = Array.from({ length: titles }, (_, rank) => (rank + 1) ** (skew - 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/** Poisson requests spread over many titles by Zipf's law. */
export function zipfDemand({ titles, skew, shiftEvery, ...poisson }: ZipfOptions): Demand {
  const { rate, duration, seed = 1 } = poisson;
  if (shiftEvery !== undefined) requireAboveZero('the time between shifts', shiftEvery);
  const period = Math.min(shiftEvery ?? Infinity, duration);
  const all = poissonDemand(poisson).arrivals;
  const shares = zipfShares(titles, skew);
  const below = prefixSums(shares);
  return {
    arrivals: {
      *[Symbol.iterator]() {
        const random = createRandom(seed, 1);
        for (const { time } of all) {
          const draw = random.uniform();
          const rank = firstIndex(titles - 1, (index) => below[index + 1] > draw);
          yield { time, title: (rank + titles - (Math.floor(time / period) % titles)) % titles };
        }
      },
    },
    duration,
    rates: meanShares(shares, below, duration / period).map((share) => share * rate),
    steady: period === duration,
  };
}

/** Each title's share over `periods` periods, the last of which may be cut short, as it drops through the ranks. */
function meanShares(shares: readonly number[], below: Float64Array, periods: number): number[] {
  const count = shares.length;
  const sumTo = (rank: number): number => Math.floor(rank / count) + below[rank % count];
  const whole = Math.floor(periods);
  return shares.map((share, title) =>
    periods === 1
      ? share
      : (sumTo(title + whole) - sumTo(title) + (periods - whole) * shares[(title + whole) % count]) / periods,
  );
}
