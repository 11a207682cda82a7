import type { Comparison } from './compare.js';
import type { RankedResult } from './rank.js';

const BEST_FEW = 5;

/** The protocols of the papers that Rondocast implements, its own, and the one that savings are measured by. */
const ALWAYS_SHOWN = new Set(['auto', 'swab', 'cbhd', 'patching', 'alb', 'taf', 'llbe', 'unicast']);

/** The results worth a row in a short table, still in rank order. */
export function shortlist({ results }: Comparison): RankedResult[] {
  return results.filter(({ protocol }, rank) => rank < BEST_FEW || ALWAYS_SHOWN.has(protocol));
}
