/**
 * Step-wise bandwidth envelopes of variable-rate video, and call admission on a link, after chapter 2 of Fulu
 * Li's thesis "Efficient Transmission Scheduling Schemes for Video-on-Demand Systems".
 *
 * ```ts
 * import { fitEnvelope, Link } from '@rondocast/admission';
 *
 * const title = fitEnvelope(video, { steps: 100 });
 * const link = new Link([title], { bitsPerSecond: 155e6, wait: 80 });
 * link.admit(0, 12); // { admitted: true, startFrame: 300, batched: false }
 * ```
 *
 * @packageDocumentation
 */
export { type DBindEnvelope, type DBindOptions, fitDBind, type RateInterval } from './d-bind.js';
export { addEnvelopes, type Envelope, type Step, trimEnvelope } from './envelope.js';
export { type EnvelopeChoice, envelopeOf } from './envelope-of.js';
export { type EnvelopeOptions, fitEnvelope, type FittedEnvelope } from './fit-envelope.js';
export { fitFrameTypes, type FrameTypeOptions } from './frame-types.js';
export { type Admission, Link, type LinkOptions, type Title } from './link.js';
export type { PlacementRule } from './placement.js';
export { type AdmissionResult, type AdmittedStream, simulateAdmission } from './simulate-admission.js';
export { widenEnvelope } from './widen.js';
