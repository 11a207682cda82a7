/**
 * Runs any scheduler in virtual time, verifies its viewers and measures what it sends.
 *
 * ```ts
 * import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
 * import { cbhd } from '@rondocast/protocol-cbhd';
 * import { simulate } from '@rondocast/simulator';
 *
 * const plan = createPlan(cbhd, { video: constantRateVideo(7200), limits: { wait: 60 } });
 * const { meanChannels, stalls } = simulate(plan, demandAt([0, 90, 400]));
 * ```
 *
 * @packageDocumentation
 */
export { recordSchedule } from './record.js';
export { countRefusals, type RefusalOptions } from './refusals.js';
export type { Interval, SimulationResult, TimelinePoint, TitleResult } from './result.js';
export type { RunOptions } from './run.js';
export { simulate, type SimulationOptions } from './simulate.js';
export { transmissionsOf } from './transmissions.js';
