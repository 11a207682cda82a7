import { greatestCommonDivisor } from '@rondocast/core';
import { addCycle, commonPeriod, type Cycle } from './cycle.js';

/** The longest period that one step may walk: 64 MB. */
const LONGEST_STEP = 2 ** 23;

/** Each prime that divides `value`, with its highest power that does. */
function primePowers(value: number): [prime: number, power: number][] {
  const powers: [number, number][] = [];
  for (let prime = 2; prime * prime <= value; prime++) {
    let power = 1;
    for (; value % prime === 0; value /= prime) power *= prime;
    if (power > 1) powers.push([prime, power]);
  }
  if (value > 1) powers.push([value, value]);
  return powers;
}

interface Term extends Cycle {
  readonly powers: readonly [number, number][];
}

const termOf = ({ bits, phase }: Cycle): Term => ({ bits, phase, powers: primePowers(bits.length) });

/**
 * For each prime, the cycles whose periods contain its highest power form a group. This picks the group with
 * the shortest common period, which is the cheapest to fold.
 */
function cheapestGroup(terms: readonly Term[]): { group: readonly Term[]; period: number } {
  const holders = new Map<number, { power: number; group: Term[] }>();
  for (const term of terms) {
    for (const [prime, power] of term.powers) {
      const top = holders.get(prime);
      if (!top || power > top.power) holders.set(prime, { power, group: [term] });
      else if (power === top.power) top.group.push(term);
    }
  }
  let cheapest = { group: terms, period: holders.size === 0 ? 1 : Infinity };
  for (const { group } of holders.values()) {
    const period = commonPeriod(group.map(({ bits }) => bits.length));
    if (period < cheapest.period) cheapest = { group, period };
  }
  return cheapest;
}

/** The most that `group` sends at any time of each remainder modulo `kept`. */
function fold(group: readonly Cycle[], period: number, kept: number): Cycle {
  let { bits: sum, phase } = group[0];
  if (group.length > 1) {
    [sum, phase] = [new Float64Array(period), 0];
    for (const cycle of group) addCycle(sum, cycle);
  }
  const bits = sum.slice(0, kept);
  for (let frame = kept; frame < period;) {
    for (let place = 0; place < kept; place++, frame++) bits[place] = Math.max(bits[place], sum[frame]);
  }
  return { bits, phase };
}

/**
 * The most that the cycles ever send together in one frame time, exactly, without walking their common period.
 * Undefined when the periods are so entangled that even this takes too much memory.
 *
 * By the Chinese remainder theorem, the part of the time that only a few cycles depend on can be chosen freely.
 * Those cycles are replaced by their maximum over it, which has a shorter period, until one number is left.
 */
export function peakOfCycles(cycles: readonly Cycle[]): number | undefined {
  let terms = cycles.map(termOf);
  while (terms.length > 1) {
    const { group, period } = cheapestGroup(terms);
    if (period > LONGEST_STEP) return undefined;
    const rest = terms.filter((term) => !group.includes(term));
    const kept = commonPeriod(rest.map(({ bits }) => greatestCommonDivisor(period, bits.length)));
    terms = [...rest, termOf(fold(group, period, kept))];
  }
  return terms.length === 0 ? 0 : fold(terms, terms[0].bits.length, 1).bits[0];
}
