// The thread that makes, paces and sends all multicast, so that nothing the server does can hold up a packet.
import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { systemPlatform } from '@rondocast/wire';
import type { Order } from './job.js';
import { Pacer } from './pacer.js';
import { processSeconds, type ThreadMessage, type ThreadSetup } from './thread-engine.js';

/** No burst is longer than this at the present rate, rounded up to a whole packet. */
const BURST_SECONDS = 0.000_95;
/** Bursts are at least this far apart. It is the shorter of the two, so that a sender that is behind can catch up. */
const TICK_SECONDS = 0.000_7;
/** A burst that was held up is still followed by this much of a pause, so that it does not run into the next. */
const PAUSE_SECONDS = 0.000_25;
/** Timers count whole milliseconds, so a wait that is shorter than this blocks the thread instead. */
const TIMER_SECONDS = 0.002;
/** The thread blocks for at most this long before it lets in new jobs and the socket's events. */
const YIELD_SECONDS = 0.005;
/** The server's counts are at most this old. */
const REPORT_SECONDS = 0.1;

/** On a busy machine, the sender should run before the server's other threads. It asks for this much less niceness. */
const PRIORITY_STEP = 10;

try {
  // Only on Linux does a thread have a priority of its own.
  if (process.platform === 'linux') setPriority(Math.max(-20, getPriority() - PRIORITY_STEP));
} catch {
  // It takes a privilege that the server may well run without.
}

const { origin, ...setup } = workerData as ThreadSetup;
const now = (): number => processSeconds() - origin;
const post = (message: ThreadMessage): void => parentPort?.postMessage(message);

let failedAt = -Infinity;
const pacer = await Pacer.open(systemPlatform, setup, (failure) => {
  if (now() < failedAt + REPORT_SECONDS) return;
  failedAt = now();
  post({ failure });
});

let reportedAt = 0;
function report(time: number): void {
  if (!pacer.hasFinished && time < reportedAt + REPORT_SECONDS) return;
  reportedAt = time;
  const progress = pacer.takeProgress();
  if (progress.length > 0) post({ progress });
}

/** Nothing ever signals it. Waiting on it is a sleep that is finer than a timer. */
const unsignalled = new Int32Array(new SharedArrayBuffer(4));
let timer: NodeJS.Timeout | undefined;
let isResting = true;

function work(): void {
  clearTimeout(timer);
  isResting = false;
  const yieldAt = now() + YIELD_SECONDS;
  for (let time = now(); time < yieldAt; time = now()) {
    const wait = Math.max(TICK_SECONDS, pacer.flush(time, BURST_SECONDS));
    report(time);
    if (wait > TIMER_SECONDS) {
      isResting = true;
      if (wait < Infinity) timer = setTimeout(work, 1000 * wait);
      return;
    }
    Atomics.wait(unsignalled, 0, 0, 1000 * Math.max(PAUSE_SECONDS, time + wait - now()));
  }
  setImmediate(work);
}

parentPort?.on('message', (order: Order) => {
  pacer.order(order);
  if (isResting) work();
});
post({ progress: [] });
