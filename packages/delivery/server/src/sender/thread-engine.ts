import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Clock, messageOf } from '@rondocast/wire';
import { type Engine, type Progress, type SenderEvents, type SenderSetup } from './job.js';

/** `origin` is the server's time 0, as `processSeconds` tells it. */
export type ThreadSetup = SenderSetup & { readonly origin: number };

/** The first message says that the socket is open. */
export type ThreadMessage = { readonly progress: readonly Progress[] } | { readonly failure: string };

/** A steady clock that reads the same on every thread. */
export function processSeconds(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds + nanoseconds / 1e9;
}

/** Sends from a thread of its own. `died` is called if that thread ends by itself. Rejects if it cannot start. */
export async function startThreadEngine(
  setup: SenderSetup,
  clock: Clock,
  events: SenderEvents,
  died: (message: string) => void,
): Promise<Engine> {
  const workerData: ThreadSetup = { ...setup, origin: processSeconds() - clock.now() };
  const worker = new Worker(new URL('./sender.thread.js', import.meta.url), { workerData });
  await once(worker, 'message');
  worker.on('error', (error) => died(messageOf(error)));
  worker.on('message', (message: ThreadMessage) =>
    'failure' in message ? events.failure(message.failure) : events.progress(message.progress),
  );
  return {
    order: (order) => worker.postMessage(order),
    close: async () => void (await worker.terminate()),
  };
}
