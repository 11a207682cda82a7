/**
 * Reruns the evaluations of the five source papers, and sets each of their claims against what we measure.
 *
 * ```ts
 * import { reproduce } from '@rondocast/reproduce';
 *
 * const { claims } = reproduce({ figures: ['patching-example'] });
 * for (const { published, measured, verdict } of claims) console.log(published, measured, verdict);
 * ```
 *
 * @packageDocumentation
 */
export type { Basis, Finding, Unit } from './experiment.js';
export { type FigureName, findFigures } from './figures.js';
export { claimTable, formatClaim } from './format.js';
export { type Claim, reproduce, type ReproduceOptions, type Reproduction } from './reproduce.js';
export type { Title } from './thesis/hot-set.js';
export type { Test, Value, Verdict } from './verdict.js';
