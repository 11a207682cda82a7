import { createRandom, firstIndex, prefixSums } from '@rondocast/core';
import type { Arrival, Demand } from '@rondocast/model';
import { type Habits, poissonDemand, withHabits } from '@rondocast/workload';
import type { Title } from './title.js';

const DAY = 86_400;
const [FEW_REQUESTS, MANY_REQUESTS] = [500, 10_000];

/**
 * How long to simulate. It is a day, lengthened up to 30 days to reach `FEW_REQUESTS` or shortened to stay within
 * `MANY_REQUESTS`, and never less than three times the longest title.
 */
function usualDuration(titles: readonly Title[], rate: number): number {
  const longest = titles.reduce((most, { video }) => Math.max(most, video.length), 0);
  const wanted = Math.min(30 * DAY, Math.max(DAY, FEW_REQUESTS / rate), MANY_REQUESTS / rate);
  return 3600 * Math.ceil(Math.max(wanted, 3 * longest) / 3600);
}

/** Poisson requests for each title at its own rate. */
export function randomDemand(
  titles: readonly Title[],
  { seed, duration, habits = 'whole' }: { seed: number; duration?: number; habits?: Habits },
): Demand {
  const rates = titles.map(({ requestRate }) => requestRate);
  const below = prefixSums(rates);
  const rate = below[rates.length];
  const all = poissonDemand({ rate, seed, duration: duration ?? usualDuration(titles, rate) });
  const arrivals = {
    *[Symbol.iterator]() {
      const random = createRandom(seed, 1);
      for (const { time } of all.arrivals) {
        const draw = random.uniform() * rate;
        yield { time, title: firstIndex(rates.length - 1, (title) => below[title + 1] > draw) };
      }
    },
  };
  const lengths = titles.map(({ video }) => video.length);
  return withHabits({ ...all, arrivals, rates }, { habits, lengths, seed });
}

/** The same viewing, begun at `time`. */
function movedTo(arrival: Arrival, time: number): Arrival {
  const actions = arrival.actions?.map((action) => ({
    ...action,
    time: time + (action.time - arrival.time),
  }));
  return { ...arrival, time, ...(actions && { actions }) };
}

/** Requests at the times of `demand`, each a viewing drawn at random from `log`. */
export function withViewingsOf(demand: Demand, log: Demand, seed: number): Demand {
  const viewings = [...log.arrivals];
  const arrivals = {
    *[Symbol.iterator]() {
      const random = createRandom(seed, 3);
      for (const { time } of demand.arrivals) yield movedTo(viewings[random.below(viewings.length)], time);
    },
  };
  return { ...demand, arrivals, realViewers: true };
}

/** The stretch of `duration` seconds that holds the most requests of a log, counted from its own start. */
export function busiestStretch(log: Demand, duration = DAY): Demand {
  if (log.duration <= duration) return log;
  const times = Float64Array.from(log.arrivals, ({ time }) => time);
  let [start, most] = [0, 0];
  for (let first = 0, last = 0; first < times.length; first++) {
    while (last < times.length && times[last] <= times[first] + duration) last++;
    if (last - first > most) [start, most] = [times[first], last - first];
  }
  const arrivals = [];
  for (const arrival of log.arrivals) {
    const { time } = arrival;
    if (time >= start && time <= start + duration) arrivals.push(movedTo(arrival, time - start));
  }
  // A title's share comes from the whole log, since one stretch says little about a rare title.
  const busier = most / duration / (times.length / log.duration);
  return { ...log, arrivals, duration, rates: log.rates.map((rate) => rate * busier), steady: false };
}
