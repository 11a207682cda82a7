import type { Clock, Platform } from '@rondocast/wire';
import { Alarm } from '../alarm.js';
import type { Engine, SenderEvents, SenderSetup } from './job.js';
import { Pacer } from './pacer.js';

/** Waking more often would take too much of a thread that also answers HTTP. */
const TICK_SECONDS = 0.003;

/** Sends from the server's own thread, for a platform that another thread could not reach, such as a virtual link. */
export async function startLocalEngine(
  setup: SenderSetup,
  clock: Clock,
  events: SenderEvents,
  platform: Platform,
): Promise<Engine> {
  const pacer = await Pacer.open(platform, setup, (message) => events.failure(message));
  const alarm = new Alarm(clock);
  const stop = new AbortController();
  void alarm.repeat(() => {
    const wait = pacer.flush(clock.now());
    events.progress(pacer.takeProgress());
    return Math.max(TICK_SECONDS, wait);
  }, stop.signal);
  return {
    order(order) {
      pacer.order(order);
      alarm.ring((order.job?.start ?? -Infinity) + TICK_SECONDS);
    },
    close() {
      stop.abort();
      pacer.close();
      return Promise.resolve();
    },
  };
}
