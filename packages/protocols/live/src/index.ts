/**
 * Broadcast protocols made fit for a live event: the baselines against which ALB is measured.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { liveRfs } from '@rondocast/protocol-live';
 *
 * const plan = createPlan(liveRfs, { video: constantRateVideo(7200), options: { channels: 6 } });
 * plan.options.segments; // 73
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { liveAdaptiveFast, liveFast, liveUd } from './live-fast.js';
import { liveNewPagoda, liveRfs } from './live-pagoda.js';

export { liveAdaptiveFast, liveFast, liveNewPagoda, liveRfs, liveUd };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [liveFast, liveAdaptiveFast, liveUd, liveNewPagoda, liveRfs];
