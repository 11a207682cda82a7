/**
 * Runs a grid of protocols, options, rates and seeds, on one thread or many.
 *
 * ```ts
 * import { parseSweep, runSweep, ThreadPool } from '@rondocast/experiments';
 *
 * const sweep = await parseSweep('{ length: 2h, protocols: [cbhd, patching], rates: [10/h, 100/h], seeds: 3 }');
 * const runner = new ThreadPool();
 * const { rows } = await runSweep(sweep, { runner });
 * await runner.close();
 * ```
 *
 * @packageDocumentation
 */
export type { Job, Runner } from './job.js';
export { Journal } from './journal.js';
export { isOutcome, type Outcome } from './outcome.js';
export { parseSweep, type SweepOptions } from './parse-sweep.js';
export { type Code, loadCode } from './plugins.js';
export { isResults, type MeasuredRow, parseResults, type SweepResults, type SweepRow } from './results.js';
export { type RunOptions, runSweep } from './run-sweep.js';
export type { Point, Sweep } from './sweep.js';
export { ThreadPool } from './thread-pool.js';
export { decodeVideo, encodeVideo } from './video-bytes.js';
