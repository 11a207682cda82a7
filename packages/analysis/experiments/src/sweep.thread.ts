import { parentPort, workerData } from 'node:worker_threads';
import type { Video } from '@rondocast/model';
import { runJob } from './job.js';
import { loadCode } from './plugins.js';
import type { ThreadMessage } from './thread-pool.js';

const { protocols } = await loadCode({ plugins: workerData as string[] });
let current: Video;

// An error ends the thread, and the pool reports it.
parentPort?.on('message', ({ job, video }: ThreadMessage) => {
  current = video ?? current;
  parentPort?.postMessage(runJob(job, current, protocols));
});
