import { InputError } from '@rondocast/model';

/** Tables and bounds stop here, where Figure 18 does. */
export const MOST_TABLE_CHANNELS = 13;

export function checkTableChannels(channels: number): void {
  if (Number.isInteger(channels) && channels >= 1 && channels <= MOST_TABLE_CHANNELS) return;
  throw new InputError(`channels must be a whole number from 1 to ${MOST_TABLE_CHANNELS}, not ${channels}`);
}

/** The fewest entries in a table of `segments`: segment i comes at least ⌈n / i⌉ times in a period of n. */
function leastEntries(segments: number): number {
  // ⌈n / i⌉ = ⌊(n − 1) / i⌋ + 1, and the floors are counted from both sides of the square root.
  const root = Math.floor(Math.sqrt(segments - 1));
  let floors = 0;
  for (let segment = 1; segment <= root; segment++) floors += Math.floor((segments - 1) / segment);
  return segments + 2 * floors - root * root;
}

function divisorCount(value: number): number {
  let count = 0;
  for (let divisor = 1; divisor * divisor <= value; divisor++) {
    if (value % divisor === 0) count += divisor * divisor === value ? 1 : 2;
  }
  return count;
}

/**
 * Whether a table could exist, by counting alone. A segment whose number divides n needs the last slot of the
 * period if it is to have its fewest entries. Each such segment that finds no channel free there needs one
 * more entry. The paper also takes entries off when n has few divisors, which is an error.
 */
export function passesCount(segments: number, channels: number): boolean {
  return leastEntries(segments) + Math.max(0, divisorCount(segments) - channels) <= channels * segments;
}

/** The limits that section 4.1 puts on the segments of a periodic table. They come from counting, not building. */
export interface CountingBounds {
  /** The last n before the entries first outnumber the slots: the "Bound" row of Figure 18. */
  readonly entries: number;
  /** The same, counting the extra entries that the divisors of n need: the "ALB" row of Figure 18. */
  readonly divisors: number;
}

const known = new Map<number, CountingBounds>();

/** The counting bounds for 1 to 13 `channels`, the live one included. */
export function countingBounds(channels: number): CountingBounds {
  checkTableChannels(channels);
  const lastBefore = (passes: (segments: number) => boolean): number => {
    let segments = 1;
    while (passes(segments + 1)) segments++;
    return segments;
  };
  const bounds = known.get(channels) ?? {
    entries: lastBefore((segments) => leastEntries(segments) <= channels * segments),
    divisors: lastBefore((segments) => passesCount(segments, channels)),
  };
  known.set(channels, bounds);
  return bounds;
}
