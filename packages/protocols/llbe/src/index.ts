/**
 * LLBE: lossless periodic broadcast of variable-rate video on the least bandwidth.
 *
 * ```ts
 * import { createPlan } from '@rondocast/model';
 * import { llbe, llbeCurve } from '@rondocast/protocol-llbe';
 *
 * createPlan(llbe, { video, limits: { wait: 16.5 }, options: { channels: 7 } }).describe?.();
 * llbeCurve(video, { wait: 60, channels: 24 }); // the least bandwidth on 1 to 24 channels
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { llbe } from './llbe.js';

export { type CurveOptions, type CurvePoint, llbeCurve, llbeLimit } from './curve.js';
export { llbe, type LlbeOptions } from './llbe.js';

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [llbe];
