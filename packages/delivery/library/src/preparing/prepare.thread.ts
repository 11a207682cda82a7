import { constants, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '@rondocast/model';
import { messageOf } from '@rondocast/wire';
import { UnservableError } from '../unservable.js';
import { doJob } from './do-job.js';
import type { Job } from './jobs.js';
import type { Answer } from './threads.js';

// Only Linux sets the priority of a single thread. Elsewhere this would slow the whole process, and so the sender.
if (workerData === 'background' && process.platform === 'linux') {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The process already has a lower priority than that.
  }
}

function answerOf(error: unknown): Answer {
  if (error instanceof UnservableError)
    return { unservable: { path: error.location.file ?? '', ...error.fault } };
  return error instanceof InputError
    ? { reason: error.reason, location: error.location, code: error.code }
    : { reason: messageOf(error) };
}

parentPort?.on('message', (job: Job) => {
  void doJob(job)
    .then((outcome): Answer => ({ outcome }), answerOf)
    .then((answer) => parentPort?.postMessage(answer));
});
