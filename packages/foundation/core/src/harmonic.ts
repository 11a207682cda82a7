const EULER_GAMMA = 0.5772156649015329;

/** From here on, the asymptotic series is as exact as a double. */
const SERIES_FROM = 100;

/** 1 + 1/2 + … + 1/`terms`, in constant time. */
export function harmonic(terms: number): number {
  if (!Number.isInteger(terms) || terms < 0) {
    throw new RangeError(`terms must be a whole number from 0, not ${terms}`);
  }
  if (terms >= SERIES_FROM) {
    const inverseSquare = 1 / (terms * terms);
    const tail = inverseSquare * (1 / 12 - inverseSquare * (1 / 120 - inverseSquare / 252));
    return Math.log(terms) + EULER_GAMMA + 1 / (2 * terms) - tail;
  }
  let sum = 0;
  for (let term = terms; term >= 1; term--) sum += 1 / term;
  return sum;
}
