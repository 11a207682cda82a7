/**
 * Broadcasts in which each channel loops one segment, and the segments grow.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { skyscraper } from '@rondocast/protocol-skyscraper';
 *
 * const plan = createPlan(skyscraper, { video: constantRateVideo(7200), limits: { wait: 60 } });
 * plan.describe?.().series; // 1 2 2 5 5 12 12 25 25 52
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { permutationPyramid } from './permutation-pyramid.js';
import { pyramid } from './pyramid.js';
import { selectiveCatching } from './selective-catching.js';
import { dynamicSkyscraper, gdb3, skyscraper } from './skyscrapers.js';

export type { PermutationPyramidOptions } from './permutation-shape.js';
export type { PyramidOptions } from './pyramid.js';
export type { SelectiveCatchingOptions } from './selective-catching.js';
export type { SkyscraperOptions } from './fragmentation.js';
export { dynamicSkyscraper, gdb3, permutationPyramid, pyramid, selectiveCatching, skyscraper };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [
  pyramid,
  skyscraper,
  dynamicSkyscraper,
  gdb3,
  permutationPyramid,
  selectiveCatching,
];
