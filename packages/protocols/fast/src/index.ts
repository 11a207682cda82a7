/**
 * Fast broadcasting, its staircase form, and three protocols that send its segments only on demand.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { fast } from '@rondocast/protocol-fast';
 *
 * const plan = createPlan(fast, { video: constantRateVideo(7200), limits: { wait: 60 } });
 * plan.options; // { channels: 7, segments: 127 }
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { dhb } from './dhb.js';
import { fast } from './fast.js';
import { adaptiveFast, ud } from './on-demand.js';
import { staircase } from './staircase.js';

export { type Cycle, slidingCycle, type SlotPicker } from './cycles.js';
export type { StaircaseOptions } from './staircase.js';
export { adaptiveFast, dhb, fast, staircase, ud };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [fast, adaptiveFast, ud, dhb, staircase];
