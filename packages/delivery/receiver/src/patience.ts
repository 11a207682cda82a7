import type { Clock } from '@rondocast/wire';
import { OVER } from './alarm.js';

/** Whether `work` is done within `seconds`. It rejects if `work` does. */
export async function doneWithin(work: Promise<unknown>, seconds: number, clock: Clock): Promise<boolean> {
  if (seconds === Infinity) return work.then(() => true);
  const timer = new AbortController();
  const late = clock.sleep(seconds, timer.signal).then(() => false);
  return Promise.race([work.then(() => true), late]).finally(() => timer.abort(OVER));
}
