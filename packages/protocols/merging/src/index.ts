/**
 * Protocols that start a stream for each viewer and then merge it with older ones.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { dyadic, hindsightMergingSeconds } from '@rondocast/protocol-merging';
 *
 * const plan = createPlan(dyadic, { video: constantRateVideo(7200) });
 * plan.guarantees; // no wait, two channels and an hour of buffer
 * hindsightMergingSeconds([0, 300, 400], 7200); // 7800: no merging can send less
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { dyadic } from './dyadic.js';
import { ermt } from './ermt.js';
import { liveTapping } from './live-tapping.js';
import { piggyback } from './piggyback.js';
import { tapping } from './tapping.js';

export type { BatchOptions } from './common.js';
export type { DyadicOptions } from './dyadic.js';
export { hindsightMergingSeconds } from './hindsight.js';
export type { PiggybackOptions } from './piggyback.js';
export type { TappingOptions } from './tapping.js';
export { dyadic, ermt, liveTapping, piggyback, tapping };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [ermt, dyadic, tapping, piggyback, liveTapping];
