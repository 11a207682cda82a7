/**
 * Trace-adaptive fragmentation (TAF) of variable-rate video, and the two fixed series that it generalises.
 *
 * ```ts
 * import { createPlan } from '@rondocast/model';
 * import { taf } from '@rondocast/protocol-taf';
 *
 * const plan = createPlan(taf, { video, limits: { wait: 16.5 }, options: { channels: 7 } });
 * plan.describe?.(); // { series, peakBitsPerSecond, gain, … }
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { cca, vbrB } from './fixed-series.js';
import { taf } from './taf.js';

export type { TafOptions } from './choose.js';
export { cca, type CcaOptions, vbrB, type VbrBOptions } from './fixed-series.js';
export { chooseJointly, type JointChoice } from './joint.js';
export { enumerateSeries, type Series, type SeriesFilter, type SeriesRules } from './series.js';
export { taf } from './taf.js';

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [taf, vbrB, cca];
