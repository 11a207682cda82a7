import type { Envelope } from './envelope.js';
import type { Reservations, Sign, Extreme } from './reservations.js';

/**
 * - `least-spread`: the least max − min of all that is reserved from now on (equation 2.8 of the thesis).
 * - `least-peak`: the least peak while the new stream runs (the rule of Chang and Kung that it compares with).
 */
export type PlacementRule = 'least-spread' | 'least-peak';

export interface Call {
  readonly envelope: Envelope;
  /** The earliest and latest frame at which it may start. */
  readonly first: number;
  readonly last: number;
}

/** Gives the extreme of the link for a start, or the first level found that is already `enough`. */
type Probe = (start: number, enough: (level: number) => boolean) => Extreme;

function createProbe(link: Reservations, { envelope, first, last }: Call, sign: Sign, whole: boolean): Probe {
  let length = 0;
  // Sort the steps by the most that each could reach at any start. The probe can then stop at the first step
  // that cannot beat the level found so far, which is usually early.
  const steps = envelope
    .map(({ frames, bits }) => {
      const offset = length;
      length += frames;
      const bound = link.extreme(sign, first + offset, last + length).level + sign * bits;
      return { offset, frames, level: sign * bits, bound };
    })
    .sort((a, b) => b.bound - a.bound);

  return (start, enough) => {
    let level = -Infinity;
    let until = Infinity;
    if (whole && start > first) level = link.extreme(sign, first, start).level;
    if (whole && start + length < link.end) {
      const after = link.extreme(sign, start + length, link.end);
      if (after.level > level) [level, until] = [after.level, after.until - length];
    }
    for (const step of steps) {
      if (step.bound <= level || enough(level)) break;
      const under = link.extreme(sign, start + step.offset, start + step.offset + step.frames);
      if (under.level + step.level <= level) continue;
      level = under.level + step.level;
      until = under.until - step.offset;
    }
    return { level, until };
  };
}

/**
 * The best start that keeps within `capacityBits` a frame, and of equals the earliest. Undefined if none does.
 *
 * While the two steps that make the maximum still overlap, and the two that make the minimum, no later start
 * can be better. The search skips those starts, and so gives the same answer as trying every frame.
 */
export function bestStart(
  link: Reservations,
  call: Call,
  capacityBits: number,
  rule: PlacementRule,
): number | undefined {
  // Once the link is empty, waiting longer gains nothing.
  const window = { ...call, last: Math.min(call.last, Math.max(call.first, link.end)) };
  const spread = rule === 'least-spread';
  const highest = createProbe(link, window, 1, spread);
  let lowest: Probe | undefined;
  let best: number | undefined;
  let bestScore = Infinity;
  for (let start = window.first; start <= window.last;) {
    // Until a start fits there is no score to beat, and a refusal never needs the minimum.
    let low = lowest?.(start, () => false) ?? { level: 0, until: Infinity };
    const high = highest(start, (level) => level > capacityBits || level + low.level >= bestScore);
    if (high.level > capacityBits) {
      start = high.until;
      continue;
    }
    if (spread && !lowest) {
      lowest = createProbe(link, window, -1, true);
      low = lowest(start, () => false);
    }
    if (high.level + low.level < bestScore) [best, bestScore] = [start, high.level + low.level];
    start = Math.min(high.until, low.until);
  }
  return best;
}
