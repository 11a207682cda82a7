import { setTimeout as sleep } from 'node:timers/promises';
import { type Code, decodeVideo, type Job, loadCode, type Outcome, ThreadPool } from '@rondocast/experiments';
import type { Video } from '@rondocast/model';
import { Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { connect, PREFIX, QUEUE, type RedisOptions, videoKey } from './connection.js';

/** What `startWorker` needs. Its `version` and `plugins` must be those of the sweep. */
export interface WorkerOptions extends RedisOptions, Code {
  /** Jobs at once. Default: the number of cores. */
  readonly threads?: number;
  /** Called after each job that succeeds. */
  onDone?(job: Job): void;
}

/** A worker that is taking jobs from the queue. */
export interface SweepWorker {
  /** How many jobs it runs at once. */
  readonly threads: number;
  /** Finishes the jobs in hand, and then ends. */
  close(): Promise<void>;
}

/** The jobs of a worker that falls silent go to the others after about this long. */
const LOCK_MILLISECONDS = 10_000;
/** A job fails once this many workers have died while running it, since it is probably the cause. */
const MOST_STALLS = 5;
const VIDEO_TRIES = 15;

/** Runs the jobs of any sweep on this Redis. It takes data from the queue, and never code. */
export async function startWorker(options: WorkerOptions): Promise<SweepWorker> {
  const { protocols, codeOf } = await loadCode(options);
  // Simulations run on threads, which leaves this one free to renew the locks on their jobs.
  const pool = new ThreadPool(options);
  const connection = await connect(options);
  const videoOf = videoFetcher(connection);

  const run = async (job: Job): Promise<Outcome> => {
    if (!protocols.some(({ name }) => name === job.protocol)) {
      throw new Error(`it has no protocol "${job.protocol}"; start it with the same --plugin as the sweep`);
    }
    const code = codeOf(job.protocol);
    if (code !== job.code) throw new Error(`it runs version ${code}, and the sweep runs ${job.code}`);
    return pool.run(job, await videoOf(job.video));
  };
  const worker = new Worker<Job, Outcome>(QUEUE, ({ data }) => run(data), {
    connection,
    prefix: PREFIX,
    concurrency: pool.capacity,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 4,
    maxStalledCount: MOST_STALLS,
  });
  worker.on('completed', ({ data }) => options.onDone?.(data));
  worker.on('failed', (_, { message }) => options.onNotice?.(`A job failed: ${message}`));
  worker.on('error', ({ message }) => connection.status === 'ready' && options.onNotice?.(message));
  await worker.waitUntilReady();
  return {
    threads: pool.capacity,
    async close() {
      await worker.close(connection.status !== 'ready');
      await pool.close();
      connection.disconnect();
    },
  };
}

/** Downloads videos by digest. A sweep queues its jobs one video at a time, so only the latest video is cached. */
function videoFetcher(redis: Redis): (digest: string) => Promise<Video> {
  let last: { digest: string; video: Promise<Video> } | undefined;
  const download = async (digest: string): Promise<Video> => {
    // If Redis has dropped it, a sweep that is still running puts it back within seconds.
    for (let tries = 0; tries < VIDEO_TRIES; tries++) {
      const bytes = await redis.getBuffer(videoKey(digest));
      const video = bytes && decodeVideo(bytes, digest);
      if (video) return video;
      await sleep(1000);
    }
    last = undefined;
    throw new Error('its video is missing from Redis, or damaged');
  };
  return (digest) => {
    if (last?.digest !== digest) last = { digest, video: download(digest) };
    return last.video;
  };
}
