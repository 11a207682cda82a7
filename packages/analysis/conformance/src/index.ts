/**
 * The checks that every protocol passes. They throw on failure, so they run under any test framework.
 *
 * ```ts
 * import { conformanceChecks } from '@rondocast/conformance';
 * import { it } from 'vitest';
 * import { mine } from '../src/index.js';
 *
 * for (const { name, run } of conformanceChecks(mine, { options: [{ channels: 3 }] })) it(name, run);
 * ```
 *
 * @packageDocumentation
 */
export { type Check, conformanceChecks, type ConformanceOptions } from './checks.js';
export { ConformanceError } from './conformance-error.js';
