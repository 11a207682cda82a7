/**
 * The protocol that sends as little as it can within any limits, and needs no forecast of demand.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { auto } from '@rondocast/protocol-auto';
 *
 * const plan = createPlan(auto, { video: constantRateVideo(7200), limits: { wait: 60, maxChannels: 6 } });
 * plan.guarantees.maxChannels; // 6, under any demand
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { auto } from './auto.js';

export type { AutoOptions } from './fit.js';
export { auto };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [auto];
