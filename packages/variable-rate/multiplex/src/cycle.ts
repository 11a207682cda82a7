import { greatestCommonDivisor } from '@rondocast/core';

/** A stream that repeats for ever. In frame time t it sends `bits[(t − phase) mod bits.length]`. */
export interface Cycle {
  /** The bits sent in each frame time of one period. */
  readonly bits: Float64Array;
  /** Whole frames. */
  readonly phase: number;
}

/** Adds to `block` what the cycle sends from frame time `firstFrame` on. */
export function addCycle(block: Float64Array, { bits, phase }: Cycle, firstFrame = 0): void {
  const period = bits.length;
  let place = (((firstFrame - phase) % period) + period) % period;
  for (let frame = 0; frame < block.length; place = 0) {
    const stop = Math.min(block.length, frame + period - place);
    while (frame < stop) block[frame++] += bits[place++];
  }
}

/** The least common multiple of whole numbers, or infinity when a double cannot hold it. */
export function commonPeriod(periods: readonly number[]): number {
  let common = 1;
  for (const period of periods) {
    if (period === Infinity) return Infinity;
    common *= period / greatestCommonDivisor(common, period);
    if (common > Number.MAX_SAFE_INTEGER) return Infinity;
  }
  return common;
}
