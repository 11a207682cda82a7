/**
 * Periodic broadcasts that repeat each segment about as rarely as its deadline allows.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { rfs } from '@rondocast/protocol-pagoda';
 *
 * const plan = createPlan(rfs, { video: constantRateVideo(7200), limits: { wait: 60 } });
 * plan.options; // { channels: 6, segments: 201 }
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { cautiousHarmonic } from './cautious-harmonic.js';
import { fixedDelayPagoda } from './fixed-delay-pagoda.js';
import { newPagoda } from './new-pagoda.js';
import { pagoda } from './pagoda.js';
import { polyharmonic } from './polyharmonic.js';
import { quasiHarmonic } from './quasi-harmonic.js';
import { rfs } from './rfs.js';

export type { DelayOptions } from './delay.js';
export { newPagodaTables } from './new-pagoda.js';
export type { QuasiHarmonicOptions } from './quasi-harmonic.js';
export { rfsTables } from './rfs.js';
export { cautiousHarmonic, fixedDelayPagoda, newPagoda, pagoda, polyharmonic, quasiHarmonic, rfs };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [
  newPagoda,
  fixedDelayPagoda,
  rfs,
  polyharmonic,
  pagoda,
  cautiousHarmonic,
  quasiHarmonic,
];
