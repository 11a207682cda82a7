import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError, type Video } from '@rondocast/model';
import type { Job, Runner } from './job.js';
import type { Outcome } from './outcome.js';

/**
 * What a thread is sent. A trace can be tens of megabytes, so `video` is left out if the thread's last job had the
 * same one.
 */
export interface ThreadMessage {
  readonly job: Job;
  readonly video?: Video;
}

interface Task extends Required<ThreadMessage> {
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
}

interface Thread {
  readonly worker: Worker;
  task?: Task;
  video?: string;
}

const MOST_THREADS = 1024;

/** Runs jobs on worker threads, which start as they are needed. Close it when done. */
export class ThreadPool implements Runner {
  /** The most threads that it starts, from 1 to 1,024. */
  readonly capacity: number;
  readonly #plugins: readonly string[];
  readonly #threads = new Set<Thread>();
  readonly #waiting: Task[] = [];
  #closed = false;

  /** `threads` is by default the number of cores. `plugins` are the file URLs of modules that add protocols. */
  constructor(options: { readonly threads?: number; readonly plugins?: readonly string[] } = {}) {
    const { threads = availableParallelism(), plugins = [] } = options;
    if (!(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) {
      throw new InputError(`the number of threads must be from 1 to ${MOST_THREADS}, not ${threads}`);
    }
    this.capacity = threads;
    this.#plugins = plugins;
  }

  /** Runs the job on the next free thread. Rejects if the job throws, its thread dies or the pool is closed. */
  run(job: Job, video: Video): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw new Error('the pool is closed');
      this.#waiting.push({ job, video, resolve, reject });
      this.#dispatch();
    });
  }

  /** Ends the threads at once. Jobs that are not done are rejected. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const task of this.#waiting.splice(0)) task.reject(new Error('the pool is closed'));
    await Promise.all([...this.#threads].map(({ worker }) => worker.terminate()));
  }

  #dispatch(): void {
    while (this.#waiting.length > 0) {
      const idle = [...this.#threads].find(({ task }) => !task);
      if (!idle && this.#threads.size >= this.capacity) return;
      const thread = idle ?? this.#start();
      const [task] = this.#waiting.splice(0, 1);
      const { job, video } = task;
      thread.worker.postMessage(
        (thread.video === job.video ? { job } : { job, video }) satisfies ThreadMessage,
      );
      thread.task = task;
      thread.video = job.video;
    }
  }

  // A pool library would look for its own worker script in node_modules, which a bundle does not have.
  #start(): Thread {
    const worker = new Worker(new URL('./sweep.thread.js', import.meta.url), { workerData: this.#plugins });
    const thread: Thread = { worker };
    const fail = (error: Error): void => {
      if (!this.#threads.delete(thread)) return;
      thread.task?.reject(error);
      this.#dispatch();
    };
    worker.on('error', fail);
    worker.on('exit', (code) => fail(new Error(`its thread ended with code ${code}`)));
    worker.on('message', (outcome: Outcome) => {
      thread.task?.resolve(outcome);
      thread.task = undefined;
      this.#dispatch();
    });
    this.#threads.add(thread);
    return thread;
  }
}
