import { createRandom } from '@rondocast/core';
import type { Limits } from '@rondocast/model';

/** Seconds. Only ratios to the length matter, so one video stands for all. */
export const LENGTH = 600;

/** Each limit's values, from the loosest to the tightest. */
const STEPS = {
  wait: [200, 100, 30, 10, 5, 0],
  clientChannels: [undefined, 4, 3, 2, 1.5, 1],
  clientBuffer: [undefined, 300, 180, 90, 30, 5],
  maxChannels: [undefined, 20, 10, 6, 4],
};
type Key = keyof typeof STEPS;
const KEYS = Object.keys(STEPS) as Key[];

/** Each set of limits is tried at one rate from each pair, in requests a video length. */
const DEMANDS = [
  [0.5, 2],
  [5, 12],
  [30, 70],
  [200, 600],
];

export interface GridSetting {
  readonly limits: Limits;
  /** Requests a video length. */
  readonly requests: number;
  /** The same limits with one of them a step tighter, unless it is at its tightest. */
  readonly tighter?: Limits;
  readonly seed: number;
}

/** Four settings for each of `count` seeded sets of limits. A smaller count gives the start of a larger one. */
export function gridSettings(count: number, seed = 1): GridSetting[] {
  const random = createRandom(seed);
  const draw = (key: Key): number | undefined => {
    const steps = STEPS[key];
    // Limits are often absent, so that one is drawn more often than the rest.
    return key !== 'wait' && random.below(3) === 0 ? undefined : steps[random.below(steps.length)];
  };
  return Array.from({ length: count }).flatMap(() => {
    const limits: Limits = Object.fromEntries(KEYS.map((key) => [key, draw(key)]));
    const turn = random.below(KEYS.length);
    return DEMANDS.map((pair, index) => {
      const key = KEYS[(index + turn) % KEYS.length];
      const steps: (number | undefined)[] = STEPS[key];
      const next = steps.at(steps.indexOf(limits[key]) + 1);
      const tighter = next === undefined ? undefined : { ...limits, [key]: next };
      return { limits, requests: pair[random.below(2)], tighter, seed: random.below(1e6) };
    });
  });
}

export function nameOf({ limits, requests }: GridSetting): string {
  const given = KEYS.filter((key) => limits[key] !== undefined).map((key) => `${key} ${limits[key]}`);
  return `${given.join(', ')}, ${requests} requests a length`;
}
