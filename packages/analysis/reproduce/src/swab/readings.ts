import type { Finding } from '../experiment.js';

/**
 * The paper sets ω to 0.1. In its equation 1 that is the weight of the old estimate, yet it describes an estimate
 * that smooths, as one does when 0.1 is the weight of the new count. Both readings are run.
 */
export const READINGS = [
  { name: 'ω as printed', options: { smoothing: 0.1 } },
  { name: 'ω reversed', options: { smoothing: 0.9 } },
] as const;

export type Reading = (typeof READINGS)[number];

export const withReading = ({ name }: Reading, findings: readonly Finding[]): Finding[] =>
  findings.map((finding) => ({ ...finding, claim: `${finding.claim}, ${name}` }));
