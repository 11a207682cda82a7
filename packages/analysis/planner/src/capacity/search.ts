/** The search gives up once it has fallen to this share of the first guess. */
const LEAST_SHARE = 1 / 64;

/**
 * About the highest rate that `passes`, up to `most`, or 0 if none does. It doubles or halves `guess`, and then
 * narrows the gap until the rate that fails is within `precision` of the one that passes.
 */
export function highestRate(
  passes: (rate: number) => boolean,
  { guess, most = Infinity, precision }: { guess: number; most?: number; precision: number },
): number {
  let [low, high] = [0, Infinity];
  for (let rate = Math.min(guess, most); low < most && high > low * (1 + precision);) {
    if (passes(rate)) low = rate;
    else high = rate;
    if (low === 0 && high < guess * LEAST_SHARE) break;
    if (high === Infinity) rate = Math.min(most, 2 * low);
    else rate = low === 0 ? high / 2 : Math.sqrt(low * high);
  }
  return low;
}
