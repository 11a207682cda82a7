/**
 * Runs the sweeps of `@rondocast/experiments` on many machines, through BullMQ.
 *
 * ```ts
 * import { parseSweep, runSweep } from '@rondocast/experiments';
 * import { QueueRunner, startWorker } from '@rondocast/experiments-bullmq';
 *
 * const url = 'redis://127.0.0.1:6379';
 * const worker = await startWorker({ url }); // on each machine
 * const runner = await QueueRunner.connect({ url });
 * const { rows } = await runSweep(await parseSweep('{ length: 2h, protocols: cbhd, rates: 60/h }'), { runner });
 * await Promise.all([runner.close(), worker.close()]);
 * ```
 *
 * @packageDocumentation
 */
export type { RedisOptions } from './connection.js';
export { QueueRunner } from './queue-runner.js';
export { startWorker, type SweepWorker, type WorkerOptions } from './worker.js';
