import { createRandom } from '@rondocast/core';
import { NO_OUTPUT } from '@rondocast/model';
import type { Method } from './method.js';
import type { Needs } from './needs.js';

/** Requests to try methods on, and the span of time in which their bandwidth is measured. */
export interface Trial {
  readonly times: readonly number[];
  readonly from: number;
  readonly to: number;
}

/** The span holds at least this many requests, and this many viewings end to end. */
const LEAST_REQUESTS = 200;
const LEAST_VIEWINGS = 4;
/** More requests than this in one viewing no longer change the ranking of the methods. */
export const MOST_REQUESTS = 2048;
/** The warm-up is a viewing, or this many requests if that is longer, since a switch needs them to settle. */
const WARM_UP_REQUESTS = 40;

/**
 * Poisson requests with most of the luck taken out. The gaps are the quantiles of the exponential distribution
 * in a fixed shuffle. The warm-up repeats the end of the span, so about as much runs into the span as out of it.
 */
export function trialAt(requestRate: number, { length, wait }: Needs): Trial {
  const rate = Math.min(requestRate, MOST_REQUESTS / (length + wait));
  const aViewing = Math.ceil(rate * (length + wait));
  const count = Math.max(LEAST_REQUESTS, LEAST_VIEWINGS * aViewing);
  const gaps = Array.from({ length: count }, (_, index) => -Math.log((index + 0.5) / count) / rate);
  const random = createRandom(1);
  for (let index = count - 1; index > 0; index--) {
    const other = random.below(index + 1);
    [gaps[index], gaps[other]] = [gaps[other], gaps[index]];
  }
  const warmUp = gaps.slice(-Math.max(WARM_UP_REQUESTS, Math.ceil(1.25 * aViewing)));
  let time = 0;
  const times = [...warmUp, ...gaps].map((gap) => (time += gap));
  return { times, from: times[warmUp.length - 1], to: time };
}

/** What `method` sends in the trial's span. Once that is sure to be over `most`, it gives infinity. */
export function meanChannels(method: Method, { times, from, to }: Trial, most = Infinity): number {
  let seconds = 0;
  const scheduler = method.createScheduler({
    ...NO_OUTPUT,
    send(sent) {
      const within = Math.min(to, sent.end) - Math.max(from, sent.start);
      if (within > 0) seconds += ((sent.to - sent.from) * within) / (sent.end - sent.start);
    },
  });
  for (const [viewer, time] of times.entries()) {
    scheduler.request({ viewer, title: 0, time });
    if (seconds > most * (to - from)) return Infinity;
  }
  scheduler.advance(to);
  return seconds / (to - from);
}
