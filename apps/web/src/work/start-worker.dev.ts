import type { WorkerName } from './messages.js';

/** Replaces start-worker.ts under `npm run dev`, where Vite serves each worker's source as a module. */
export function startWorker(name: WorkerName): Promise<Worker> {
  return Promise.resolve(
    name === 'engine'
      ? new Worker(new URL('./engine.ts', import.meta.url), { type: 'module' })
      : new Worker(new URL('./reader.ts', import.meta.url), { type: 'module' }),
  );
}
