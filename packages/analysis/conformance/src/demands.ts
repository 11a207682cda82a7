import { createRandom } from '@rondocast/core';
import { demandAt, type Plan } from '@rondocast/model';
import { recordSchedule } from '@rondocast/simulator';

function times(count: number, at: (index: number) => number): number[] {
  return Array.from({ length: count }, (_, index) => at(index));
}

/** The moments at which the protocol itself starts something: its slot boundaries, whatever they are. */
function boundaries(plan: Plan, seed: number): number[] {
  const random = createRandom(seed, 1);
  const { length } = plan.setting.video;
  const { transmissions, viewers } = recordSchedule(plan, demandAt([0, 0.31 * length, 0.4 * length]));
  const edges = [...transmissions.map(({ start }) => start), ...viewers.map(({ play }) => play ?? 0)];
  return times(8, () => edges[random.below(edges.length)]).flatMap((edge) =>
    [edge - 1e-4, edge, edge + 1e-4].filter((time) => time >= 0),
  );
}

/** Request times that tend to break schedulers, scaled to the video of `plan`. */
export function hardDemands(plan: Plan, seed: number): Record<string, number[]> {
  const random = createRandom(seed);
  const { length } = plan.setting.video;
  const slot = plan.guarantees.wait || length / 50;
  return {
    'no requests': [],
    'one request at time 0': [0],
    'random requests': times(30, () => random.uniform() * 2.5 * length),
    bursts: [0.2, 0.9, 1.5].flatMap((start) => times(8, () => (start + random.uniform() / 30) * length)),
    'long silences': [0.1, 1.1, 2.1001, 6.5, 6.6].map((share) => share * length),
    ties: [0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.5, 1, 1].map((share) => share * length),
    'slot boundaries': boundaries(plan, seed),
    'a request in every slot': times(Math.min(70, Math.ceil((2 * length) / slot)), (index) => index * slot),
    'widening gaps': times(16, (index) => (length / 2000) * 1.7 ** index),
  };
}
