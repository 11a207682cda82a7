import { encodeVideo, isOutcome, type Job, type Outcome, type Runner } from '@rondocast/experiments';
import { InputError, type Video } from '@rondocast/model';
import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { connect, PREFIX, QUEUE, type RedisOptions, videoKey } from './connection.js';

interface Pending {
  readonly job: Job;
  readonly video: Video;
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
}

/** Redis keeps outcomes and videos for this long, so that a sweep which was killed can collect them when it resumes. */
const KEEP_SECONDS = 86_400;
const POLL_MILLISECONDS = 3000;

/** Hands jobs to workers through BullMQ. Close it when done. */
export class QueueRunner implements Runner {
  /**
   * The most jobs that are queued at once: enough for a few hundred cores, and few enough to poll every few seconds.
   */
  readonly capacity = 512;
  readonly #redis: Redis;
  readonly #options: RedisOptions;
  readonly #queue: Queue<Job, unknown>;
  readonly #events: QueueEvents;
  readonly #pending = new Map<string, Pending>();
  readonly #uploads = new Map<string, Promise<void>>();
  #timer?: NodeJS.Timeout;
  #hadWorkers = true;
  #closed = false;

  /** Throws `InputError` if Redis cannot be reached. */
  static async connect(options: RedisOptions): Promise<QueueRunner> {
    return new QueueRunner(await connect(options), options);
  }

  private constructor(connection: Redis, options: RedisOptions) {
    this.#redis = connection;
    this.#options = options;
    this.#queue = new Queue(QUEUE, { connection, prefix: PREFIX });
    this.#events = new QueueEvents(QUEUE, { connection, prefix: PREFIX });
    // These only repeat what the connection reports.
    this.#queue.on('error', () => undefined);
    this.#events.on('error', () => undefined);
    this.#events.on('completed', ({ jobId }) => void this.#syncJob(jobId));
    this.#events.on('failed', ({ jobId }) => void this.#syncJob(jobId));
    this.#schedulePoll();
  }

  /** Queues the job and uploads its video. Rejects with an `InputError` if a worker or Redis fails. */
  run(job: Job, video: Video): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      this.#pending.set(job.id, { job, video, resolve, reject });
      void this.#syncJob(job.id, true);
    });
  }

  /** Takes back the jobs that no worker has started, and rejects all that are not done. */
  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    const left = [...this.#pending.values()];
    this.#pending.clear();
    for (const pending of left) pending.reject(new Error('the runner is closed'));
    if (this.#redis.status === 'ready') {
      await Promise.allSettled(left.map(({ job }) => this.#queue.remove(job.id)));
    }
    await Promise.allSettled([this.#events.close(), this.#queue.close()]);
    this.#redis.disconnect();
  }

  /** Queues a job that Redis lacks, or collects one that has finished. BullMQ ignores a second job with the same id. */
  async #syncJob(id: string, first = false): Promise<void> {
    const pending = this.#pending.get(id);
    if (!pending) return;
    try {
      await this.#upload(pending);
      const stored = await this.#queue.getJob(id);
      if (stored?.finishedOn) {
        const { returnvalue: outcome, failedReason } = stored;
        // A failure found at the first look is from an earlier sweep. Its cause may be fixed, so the job runs again.
        const settled = isOutcome(outcome) || !first;
        if (settled) this.#pending.delete(id);
        await this.#queue.remove(id);
        if (isOutcome(outcome)) return pending.resolve(outcome);
        if (settled)
          throw new InputError(`a worker failed: ${failedReason || 'its answer is not an outcome'}`);
      } else if (stored) return;
      const keep = { age: KEEP_SECONDS };
      if (!this.#pending.has(id)) return;
      await this.#queue.add('run', pending.job, { jobId: id, removeOnComplete: keep, removeOnFail: keep });
    } catch (error) {
      this.#pending.delete(id);
      pending.reject(
        error instanceof InputError ? error : new InputError(`Redis: ${(error as Error).message}`),
      );
    }
  }

  #upload({ job, video }: Pending): Promise<void> {
    const key = videoKey(job.video);
    const send = async (): Promise<void> => {
      if (await this.#redis.expire(key, KEEP_SECONDS)) return;
      await this.#redis.set(key, encodeVideo(video), 'EX', KEEP_SECONDS);
    };
    const upload = this.#uploads.get(key) ?? send();
    this.#uploads.set(key, upload);
    return upload;
  }

  /** Polls every pending job, because an event can be missed and a Redis that restarts can lose its queue. */
  #schedulePoll(): void {
    const poll = async (): Promise<void> => {
      this.#uploads.clear();
      await Promise.all([...this.#pending.keys()].map((id) => this.#syncJob(id)));
      // Some hosted servers do not list their clients.
      const hasWorkers = (await this.#queue.getWorkersCount().catch(() => 1)) > 0;
      if (this.#closed) return;
      if (this.#hadWorkers && !hasWorkers && this.#pending.size > 0) {
        this.#options.onNotice?.('Waiting for a worker. "rondo worker --redis URL" starts one.');
      }
      this.#hadWorkers = hasWorkers;
      this.#schedulePoll();
    };
    this.#timer = setTimeout(() => void poll(), POLL_MILLISECONDS);
  }
}
