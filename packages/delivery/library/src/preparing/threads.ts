import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { InputError, type InputErrorCode, type InputLocation } from '@rondocast/model';
import { messageOf, type Unserved } from '@rondocast/wire';
import { draftPath, indexPath } from '../cache/film-index.js';
import { readable } from '../paths.js';
import { UnservableError } from '../unservable.js';
import type { Job, Outcome } from './jobs.js';

const IDLE_MS = 2000;
/** If a damaged film makes a thread use more memory than this, only that thread ends, and the server goes on. */
const resourceLimits = { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 8 };

export type Answer =
  | { outcome: Outcome }
  | { unservable: Unserved }
  | { reason: string; location?: InputLocation; code?: InputErrorCode };

/** Work that someone is waiting for has its own threads, so it never queues behind work in the background. */
export type Urgency = 'background' | 'asked';

/** Runs jobs in turn on a few threads, which end when they have been idle for a moment. */
class ThreadPool {
  readonly #urgency: Urgency;
  readonly #idle = new Map<Worker, NodeJS.Timeout>();
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(urgency: Urgency, threads: number) {
    this.#urgency = urgency;
    this.#free = threads;
  }

  async run(job: Job, signal?: AbortSignal): Promise<Answer> {
    if (this.#free-- <= 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    let worker: Worker | undefined;
    let draft: string | undefined;
    try {
      signal?.throwIfAborted();
      worker = this.#acquire();
      // A thread that is terminated cannot remove its own draft, so that is done here.
      if ('path' in job) draft = draftPath(indexPath(job.cache, job.path), worker.threadId);
      worker.postMessage(job);
      const [answer] = (await once(worker, 'message', { signal })) as [Answer];
      this.#release(worker);
      return answer;
    } catch (error) {
      await worker?.terminate();
      if (draft) await rm(draft, { force: true }).catch(() => undefined);
      signal?.throwIfAborted();
      const file = 'path' in job ? readable(job.path) : job.cache;
      return { reason: `cannot be read: ${messageOf(error)}`, location: { file } };
    } finally {
      this.#free++;
      this.#waiting.shift()?.();
    }
  }

  #acquire(): Worker {
    for (const [worker, timer] of this.#idle) {
      clearTimeout(timer);
      this.#idle.delete(worker);
      worker.ref();
      return worker;
    }
    return new Worker(new URL('./prepare.thread.js', import.meta.url), {
      workerData: this.#urgency,
      resourceLimits,
    });
  }

  #release(worker: Worker): void {
    const end = (): void => {
      this.#idle.delete(worker);
      void worker.terminate();
    };
    worker.unref();
    this.#idle.set(worker, setTimeout(end, IDLE_MS).unref());
  }
}

const pools = { background: new ThreadPool('background', 1), asked: new ThreadPool('asked', 3) };

/** Does a job on another thread. Throws `InputError`. */
export async function runJob(job: Job, urgency: Urgency, signal?: AbortSignal): Promise<Outcome> {
  signal?.throwIfAborted();
  // A thread cannot load TypeScript, so code that is run from its source does the job itself.
  if (import.meta.url.endsWith('.ts')) return (await import('./do-job.js')).doJob(job);
  const answer = await pools[urgency].run(job, signal);
  if ('outcome' in answer) return answer.outcome;
  if ('reason' in answer) throw new InputError(answer.reason, answer.location, answer.code);
  const { path, cause, remedy } = answer.unservable;
  throw new UnservableError(path, cause, remedy);
}
