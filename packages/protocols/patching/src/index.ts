/**
 * Patching: true video on demand, in which a latecomer shares a running stream.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { patching } from '@rondocast/protocol-patching';
 *
 * const video = constantRateVideo(5400);
 * const plan = createPlan(patching, { video, requestRate: 1 / 50, limits: { clientBuffer: 900 } });
 * plan.describe?.(); // a window of 687 s, and 13.74 channels on average
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { patching } from './patching.js';

export { optimalWindow, type PatchingCase, patchingMeanChannels } from './bandwidth.js';
export type { PatchingOptions } from './patching.js';
export { patching };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [patching];
