/**
 * Adaptive live broadcasting: a latecomer watches a live event from its beginning, while the server sends only the
 * live stream and the segments that were missed.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { alb, countingBounds } from '@rondocast/protocol-alb';
 *
 * const plan = createPlan(alb, { video: constantRateVideo(7200), options: { channels: 7 } });
 * plan.options.segments; // 345, built
 * countingBounds(7).divisors; // 349, by counting
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { alb } from './alb.js';

export { alb, type AlbOptions } from './alb.js';
export { type CountingBounds, countingBounds } from './bounds.js';
export { peakDiskRate } from './disk-rate.js';

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [alb];
