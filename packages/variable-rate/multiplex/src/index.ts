/**
 * Smoothing of variable-rate video, and the loss when periodic broadcasts share a link.
 *
 * ```ts
 * import { multiplex, smooth } from '@rondocast/multiplex';
 *
 * smooth(video, { method: 'optimal', bufferBits: 32e6 }).peakBitsPerSecond;
 * multiplex(plans).lossOn({ bitsPerSecond: 38e6, bufferBits: 1e6 }); // { loss, estimate }
 * ```
 *
 * @packageDocumentation
 */
export { addCycle, commonPeriod, type Cycle } from './cycle.js';
export { type Loss, multiplex, type SharedLink, type Traffic } from './multiplex.js';
export { peakOfCycles } from './peak-of-cycles.js';
export { lostBits } from './shared-buffer.js';
export { smoothVideo } from './smoothing/groups.js';
export { smooth, type SmoothingOptions, type SmoothSchedule } from './smoothing/smooth.js';
