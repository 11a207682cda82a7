import { createRandom, firstIndex, prefixSums, type Random } from '@rondocast/core';
import { cappedSegments, type Problem, totalRate } from './segments.js';

const BISECTIONS = 24;

/** Segments that the search may work out in all. It bounds the time at a few tenths of a second. */
const SEARCH_WORK = 3e6;
const RESTARTS = 400;

function costOf(problem: Problem, cuts: readonly number[] | undefined): number {
  const segments = cuts && cappedSegments(problem, cuts);
  return segments ? totalRate(segments) : Infinity;
}

/** The longest segments when the viewer has `tuners` of one `rate`, and each moves on as its segment falls due. */
function tunerCuts(problem: Problem, channels: number, tuners: number, rate: number): number[] | undefined {
  const { positions, bits } = problem.points;
  const cuts = [0];
  for (let start = 0; start < bits.length - 1; start = cuts[cuts.length - 1]) {
    const freed = cuts.length > tuners ? positions[cuts[cuts.length - 1 - tuners]] : -problem.wait;
    const time = positions[start] - freed;
    const mostBits = bits[start] + rate * time;
    const furthest = positions[start] + (problem.clientChannels / tuners) * time;
    const end = firstIndex(bits.length, (point) => bits[point] > mostBits || positions[point] > furthest) - 1;
    if (end === start || cuts.length > channels) return undefined;
    cuts.push(end);
  }
  return cuts;
}

/** The cheapest of those layouts over every number of tuners, each at the least rate that covers the video. */
function bestTunerCuts(problem: Problem, channels: number): number[] | undefined {
  const { points, wait, clientRate } = problem;
  let best: number[] | undefined;
  let least = Infinity;
  for (let tuners = 1; tuners <= channels; tuners += Math.ceil(tuners / 32)) {
    let low = 0;
    let high = Math.min(clientRate / tuners, (2 * points.bits[points.bits.length - 1]) / wait);
    for (let round = 0, rate = high; round < BISECTIONS && low < high; round++, rate = (low + high) / 2) {
      const cuts = tunerCuts(problem, channels, tuners, rate);
      const cost = costOf(problem, cuts);
      if (cost < least) [best, least] = [cuts, cost];
      if (cuts) high = rate;
      else low = rate;
    }
  }
  return best;
}

/** Moves one cut at a time while that saves bandwidth, by ever smaller shares of the segment before it. */
function descend(problem: Problem, cuts: number[], budget: { work: number }): number[] {
  let least = costOf(problem, cuts);
  for (let share = 1 / 4; share * cuts[cuts.length - 1] > 1 / 4 && budget.work > 0;) {
    const before = least;
    for (let index = 1; index < cuts.length - 1 && budget.work > 0; index++) {
      for (const direction of [1, -1]) {
        const cut = cuts[index];
        const moved = cut + direction * Math.ceil(share * (cut - cuts[index - 1]));
        if (moved <= cuts[index - 1] || moved >= cuts[index + 1]) continue;
        cuts[index] = moved;
        budget.work -= cuts.length;
        const cost = costOf(problem, cuts);
        if (cost < least) least = cost;
        else cuts[index] = cut;
      }
    }
    if (least >= before * (1 - 1e-6)) share /= 2;
  }
  return cuts;
}

/** The cuts with each segment stretched or shrunk at random. Undefined if that leaves one empty. */
function perturbed(cuts: readonly number[], random: Random): number[] | undefined {
  const strength = random.uniform() / 2;
  const ends = prefixSums(
    cuts.slice(1).map((end, index) => (end - cuts[index]) * Math.exp(strength * random.normal())),
  );
  const scale = cuts[cuts.length - 1] / ends[ends.length - 1];
  const moved = Array.from(ends, (end) => Math.round(end * scale));
  return new Set(moved).size === cuts.length ? moved : undefined;
}

/**
 * Cuts for little server bandwidth when the viewer cannot receive all of it: the open problem of the thesis's
 * section 5.2. This is a heuristic. It descends from a layout of equal rates and from the `uncapped` optimum.
 * The cost jumps wherever a channel has to be joined later, so it then restarts from perturbed copies of the best.
 */
export function cappedCuts(
  problem: Problem,
  channels: number,
  uncapped: readonly number[],
): number[] | undefined {
  const starts = [bestTunerCuts(problem, channels), uncapped];
  const random = createRandom(1);
  const budget = { work: SEARCH_WORK };
  let best: number[] | undefined;
  for (let round = 0; round < RESTARTS && budget.work > 0; round++) {
    const start =
      round < starts.length ? starts[round] : perturbed(round % 2 && best ? best : uncapped, random);
    if (!start || costOf(problem, start) === Infinity) continue;
    const cuts = descend(problem, [...start], budget);
    if (costOf(problem, cuts) < costOf(problem, best)) best = cuts;
  }
  return best;
}
