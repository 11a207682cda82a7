import type { Candidate } from './candidates.js';
import { effectiveChannels } from './pilot.js';
import type { TitleClass } from './survey.js';

/** What to make small: the mean bandwidth of all titles together, or its peak. */
export type Aim = 'mean' | 'peak';

export interface Ranking {
  /** For each title, the candidates that suit its class, best first. */
  readonly byTitle: readonly (readonly Candidate[])[];
  /** The candidates that suit every class, by what they would cost if used for all titles. */
  readonly singles: readonly Candidate[];
}

/** The peak that matters is one that the link sees about e^-5 of the time. */
const RARITY = 5;

/** The Chernoff bound's parameter, for each bit a second: high for a few titles, and near 0 for thousands. */
function cautionFor(classes: readonly TitleClass[]): number {
  const unit = Math.max(...classes.map(({ bitsPerSecond }) => bitsPerSecond));
  let best = { caution: 0, peak: Infinity };
  for (let caution = 16 / unit; caution > 0.01 / unit; caution /= 1.5) {
    let peak = RARITY / caution;
    for (const { loads, weight, bitsPerSecond } of classes) {
      const costs = [...loads.values()].map((load) => effectiveChannels(load, caution * bitsPerSecond));
      if (costs.length > 0) peak += weight * Math.min(...costs);
    }
    if (peak < best.peak) best = { caution, peak };
  }
  return best.caution;
}

export function rank(classes: readonly TitleClass[], aim: Aim): Ranking {
  const caution = aim === 'peak' ? cautionFor(classes) : 0;
  const byTitle: Candidate[][] = [];
  const totals = new Map<Candidate, number[]>();
  for (const { members, loads, weight, bitsPerSecond } of classes) {
    const costs = [...loads].map(([candidate, load]) => ({
      candidate,
      cost: effectiveChannels(load, caution * bitsPerSecond),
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
