/** Viewers who each take `bitsPerSecond` for as long as they watch, and are refused if the link lacks room. */
export interface Traffic {
  readonly bitsPerSecond: number;
  /** Their share of all requests. */
  readonly share: number;
  /** The mean seconds for which one holds its stream. */
  readonly holdingSeconds: number;
}

/** The recursion counts bandwidth in whole units. These cap the units in the link and in the slowest stream. */
const [MOST_UNITS, MOST_UNITS_A_STREAM] = [20_000, 32];

/**
 * The share of Poisson requests that a link of `room` bits a second refuses. This is Kaufman and Roberts'
 * recursion, which for streams of one rate is Erlang's loss formula.
 */
export function refusedShare(traffic: readonly Traffic[], room: number, requestRate: number): number {
  const slowest = traffic.reduce((least, { bitsPerSecond }) => Math.min(least, bitsPerSecond), Infinity);
  const unit =
    slowest / Math.max(1, Math.min(MOST_UNITS_A_STREAM, Math.floor((MOST_UNITS * slowest) / room)));
  const units = Math.floor(room / unit + 1e-9);
  const sizeOf = ({ bitsPerSecond }: Traffic): number => Math.round(bitsPerSecond / unit);
  const erlangs = new Map<number, number>();
  for (const one of traffic) {
    erlangs.set(sizeOf(one), (erlangs.get(sizeOf(one)) ?? 0) + requestRate * one.share * one.holdingSeconds);
  }
  // Entry i is in proportion to the time for which i units are in use.
  const weights = new Float64Array(units + 1);
  weights[0] = 1;
  for (let used = 1; used <= units; used++) {
    for (const [size, load] of erlangs)
      if (size <= used) weights[used] += (load * size * weights[used - size]) / used;
    if (weights[used] > 1e200) for (let index = 0; index <= used; index++) weights[index] /= 1e200;
  }
  const above = (used: number): number => weights.subarray(Math.max(0, used + 1)).reduce((a, b) => a + b, 0);
  return traffic.reduce((sum, one) => sum + one.share * above(units - sizeOf(one)), 0) / above(-1);
}
