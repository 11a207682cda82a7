/**
 * The protocols in which each viewer watches one full stream: the baselines for everything else.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { staggered } from '@rondocast/protocol-batching';
 *
 * const plan = createPlan(staggered, { video: constantRateVideo(7200), limits: { wait: 600 } });
 * plan.options.channels; // 12
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { batching } from './batching.js';
import { staggered } from './staggered.js';
import { unicast } from './unicast.js';

export type { BatchingOptions } from './batching.js';
export { batching, staggered, unicast };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [unicast, batching, staggered];
