import type { Reply, WorkerName } from './messages.js';
import { startWorker } from './start-worker.js';

/** One worker, for one job at a time. A job is cancelled by ending its worker, which works at any point. */
export class JobWorker {
  #worker: Promise<Worker> | undefined;
  #listener: ((reply: Reply) => void) | undefined;

  constructor(readonly workerName: WorkerName) {}

  /** Cancels the job that is running, if there is one. */
  run(name: string, input: unknown, listener: (reply: Reply) => void): void {
    this.cancel();
    this.#listener = listener;
    const starting = (this.#worker ??= startWorker(this.workerName));
    const onReply = (reply: Reply): void => {
      if (this.#listener !== listener) return;
      if ('error' in reply) this.cancel();
      else if (reply.done === 1) this.#listener = undefined;
      listener(reply);
    };
    starting
      .then((worker) => {
        worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
        worker.onerror = ({ message }) => onReply({ error: `Rondocast failed: ${message}` });
        if (this.#listener === listener) worker.postMessage({ name, input });
      })
      .catch(({ message }: Error) => onReply({ error: message }));
  }

  cancel(): void {
    if (!this.#listener) return;
    this.#worker?.then((worker) => worker.terminate()).catch(() => undefined);
    this.#worker = this.#listener = undefined;
  }
}
