/**
 * Channel-based heuristic distribution: as cheap as a reactive protocol when a title is quiet, and as a broadcast
 * when it is busy, on a fixed number of channels.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { cbhd } from '@rondocast/protocol-cbhd';
 *
 * const plan = createPlan(cbhd, { video: constantRateVideo(7200), options: { channels: 7, delaySlots: 64 } });
 * plan.options.segments; // 8128
 * plan.guarantees.wait; // 56.7
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { cbhd } from './cbhd.js';

export { cbhd, type CbhdOptions } from './cbhd.js';

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [cbhd];
