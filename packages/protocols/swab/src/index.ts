/**
 * Smooth Workload Adaptive Broadcast, and the Flexible Periodic Broadcast that it is built on.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { swab } from '@rondocast/protocol-swab';
 *
 * const plan = createPlan(swab, { video: constantRateVideo(6000), requestRate: 1 / 60 });
 * plan.options.channels; // 9 to begin with
 * plan.describe?.().meanChannels; // 9.21, with no wait
 * ```
 *
 * A workload is a request rate times the length of the video.
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { fpb } from './fpb.js';
import { swab } from './swab.js';

export type { SwabOptions } from './adaptor.js';
export { bestChannels, fpbMeanChannels, swabMeanChannels } from './bandwidth.js';
export { adaptationHistory, type AdaptationPoint } from './history.js';
export { type InstantStartOptions, withInstantStart } from './instant-start.js';
export { fpb, swab };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [swab, fpb];
