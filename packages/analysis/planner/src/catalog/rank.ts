import type { Candidate } from './candidates.js';
import { effectiveChannels } from './pilot.js';
import type { TitleClass } from './title-classes.js';

/** What to make small: the mean bandwidth of all titles together, or its peak. */
export type Aim = 'mean' | 'peak';

export interface Ranking {
  /** For each title, the candidates that suit its class, best first. */
  readonly byTitle: readonly (readonly Candidate[])[];
  /** The candidates that suit every class, by what they would cost if used for all titles. */
  readonly singles: readonly Candidate[];
}

/** Protocols are chosen for the bandwidth that is exceeded for about e^-5 of the time, which is 0.7%. */
const OVERFLOW_EXPONENT = 5;

/**
 * The parameter that makes the Chernoff bound on the total bandwidth tightest, per bit a second. It is high for a few
 * titles, whose peaks may coincide, and near 0 for thousands, whose peaks average out.
 */
function spaceParameterFor(classes: readonly TitleClass[]): number {
  const unit = Math.max(...classes.map(({ bitsPerSecond }) => bitsPerSecond));
  let best = { spaceParameter: 0, peak: Infinity };
  for (let spaceParameter = 16 / unit; spaceParameter > 0.01 / unit; spaceParameter /= 1.5) {
    let peak = OVERFLOW_EXPONENT / spaceParameter;
    for (const { loads, weight, bitsPerSecond } of classes) {
      const costs = [...loads.values()].map((load) =>
        effectiveChannels(load, spaceParameter * bitsPerSecond),
      );
      if (costs.length > 0) peak += weight * Math.min(...costs);
    }
    if (peak < best.peak) best = { spaceParameter, peak };
  }
  return best.spaceParameter;
}

export function rank(classes: readonly TitleClass[], aim: Aim): Ranking {
  const spaceParameter = aim === 'peak' ? spaceParameterFor(classes) : 0;
  const byTitle: Candidate[][] = [];
  const totals = new Map<Candidate, number[]>();
  for (const { members, loads, weight, bitsPerSecond } of classes) {
    const costs = [...loads].map(([candidate, load]) => ({
      candidate,
      cost: effectiveChannels(load, spaceParameter * bitsPerSecond),
    }));
    const order = costs.sort((a, b) => a.cost - b.cost).map(({ candidate }) => candidate);
    for (const title of members) byTitle[title] = order;
    for (const { candidate, cost } of costs) {
      totals.set(candidate, [...(totals.get(candidate) ?? []), weight * cost]);
    }
  }
  const singles = [...totals]
    .filter(([, costs]) => costs.length === classes.length)
    .map(([candidate, costs]) => ({ candidate, total: costs.reduce((a, b) => a + b) }))
    .sort((a, b) => a.total - b.total)
    .map(({ candidate }) => candidate);
  return { byTitle, singles };
}
