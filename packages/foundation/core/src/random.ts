import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** A seeded source of random numbers, for simulation and not for secrets. */
export interface Random {
  /** From 0 up to, but not including, 1. */
  uniform(): number;
  /** A whole number from 0 to `count` − 1. */
  below(count: number): number;
  /** The gap between events of a Poisson process with `rate` events a unit of time. */
  exponential(rate: number): number;
  /** Normal, with mean 0 and deviation 1. */
  normal(): number;
}

/** A repeatable source of randomness. Each `stream` of one `seed` is independent of the others. */
export function createRandom(seed: number, stream = 0): Random {
  if (!Number.isSafeInteger(seed)) throw new RangeError(`seed must be a whole number, not ${seed}`);
  const generator = xoroshiro128plus(
    scramble(scramble(scramble(seed) + Math.floor(seed / 2 ** 32)) + stream),
  );
  // The generator's first outputs are correlated with its seed, so skip far ahead.
  generator.jump();
  const uniform = (): number => uniformFloat64(generator);
  return {
    uniform,
    below: (count) => Math.floor(uniform() * count),
    exponential: (rate) => -Math.log(1 - uniform()) / rate,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

/** Sends neighbouring 32-bit numbers far apart, so that seeds 1 and 2 have nothing in common. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16) ^ 0x9e3779b9, 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
