import { drive } from '@rondocast/driver';
import {
  type Demand,
  InputError,
  type Output,
  TIME_TOLERANCE,
  type Transmission,
  type Video,
} from '@rondocast/model';
import { checkTransmission, type Fault } from '@rondocast/verifier';
import { Audience, type AudienceObserver } from './audience.js';
import { checkArrival } from './check-arrival.js';
import type { Served, Title } from './titles.js';
import type { Viewing } from './viewing.js';

/** What every way of running a scheduler accepts. */
export interface RunOptions {
  /** For live protocols: each title's event as it turns out, which may be shorter or longer than forecast. */
  readonly actualVideos?: readonly Video[];
  /** Seconds between calls to `advance`. Default a quarter of the video. It changes no result. */
  readonly advanceStep?: number;
  /** Called now and then with the share of the run that is done, from 0 to 1. */
  onProgress?(done: number): void;
}

/** Is told what happens in a run. Transmissions reach it only once they are known to be possible. */
export interface Observer extends AudienceObserver {
  sent(transmission: Transmission, title: number): void;
  /** The next time after the last one reached at which the run must stop. */
  nextStop(): number;
  fault(fault: Fault): void;
}

/** Requests still unanswered this many video lengths after the last viewer has finished are reported as a fault. */
const ANSWER_TIMEOUT_LENGTHS = 4;

/** When a viewing would end if each of its stretches took the whole wait to start. */
function latestEnd({ asks, arrival }: Viewing, { video, plan }: Title): number {
  const { asked, from, until } = asks[asks.length - 1];
  const played = Math.min(until, asked + video.length - from);
  return Math.max(played, arrival.actions?.at(-1)?.time ?? 0) + (plan.setting.limits.wait ?? 0);
}

/**
 * Drives a scheduler through `demand` until the last viewer has finished. Yields each time at which the clock
 * stops, once the observer has been told all that comes before it.
 */
export function* run(
  { service, titles }: Served,
  demand: Demand,
  observer: Observer,
  options: RunOptions,
): Generator<number, undefined> {
  const lengths = titles.map(({ video }) => video.length);
  const [shortest, longest] = [
    lengths.reduce((a, b) => Math.min(a, b)),
    lengths.reduce((a, b) => Math.max(a, b)),
  ];
  const step = options.advanceStep ?? lengths.reduce((a, b) => a + b) / lengths.length / 4;
  if (!(step > 0)) throw new InputError(`advanceStep must be above 0, not ${step}`);
  const { realViewers = false } = demand;
  let now = 0;

  const contractFault = (message: string): void => observer.fault({ kind: 'contract', message, time: now });
  const leaves = realViewers || titles.some(({ plan }) => plan.byDeadline);
  const audience = new Audience({ titles, leaves, observer, contractFault });
  const outputs = titles.map(({ video, live, log }, title): Output => ({
    send(transmission) {
      const fault = checkTransmission(transmission, video, live) ?? log.add(transmission);
      if (fault) return observer.fault(fault);
      if (transmission.start < now - TIME_TOLERANCE) {
        contractFault(
          `A transmission at ${transmission.start} s was issued after the clock reached ${now} s.`,
        );
      }
      observer.sent(transmission, title);
    },
    admit: (viewer, reception) => audience.answer(title, viewer, reception),
    refuse: (viewer) => audience.answer(title, viewer),
    retune: (viewer, reception) => audience.retune(title, viewer, reception),
  }));
  const scheduler = drive(service, outputs, { realViewers });

  const endings = titles
    .flatMap(({ video, live }, title) => (live ? [{ time: video.length, title }] : []))
    .sort((a, b) => b.time - a.time);
  const nextStop = (): number => Math.min(now + step, observer.nextStop(), endings.at(-1)?.time ?? Infinity);
  const actUntil = (time: number): void => {
    while (audience.nextAction <= time) audience.act(scheduler, now);
  };
  const advance = (time: number): number => {
    actUntil(time);
    // The end comes first, so that a scheduler never commits to media beyond it.
    for (let last = endings.at(-1); last && last.time <= time; last = endings.at(-1)) {
      scheduler.endEvent?.(last.time, last.title);
      endings.pop();
    }
    scheduler.advance(time);
    options.onProgress?.(Math.min(1, time / (demand.duration + longest)));
    return (now = time);
  };

  let index = 0;
  let latest = 0;
  // Every protocol that keeps to the same wait is measured over the same span, which lasts at least this long.
  let leastEnd = demand.duration;
  for (const arrival of demand.arrivals) {
    checkArrival(arrival, { index, latest, titles: titles.length, demand });
    latest = arrival.time;
    for (let stop = nextStop(); stop <= latest; stop = nextStop()) yield advance(stop);
    actUntil(latest);
    const viewing = audience.arrive(index++, arrival, scheduler);
    const title = titles[arrival.title];
    const ends = realViewers
      ? latestEnd(viewing, title)
      : latest + (title.plan.setting.limits.wait ?? 0) + shortest;
    leastEnd = Math.max(leastEnd, ends);
  }
  actUntil(latest);
  const guaranteedWait = titles.reduce((most, { plan }) => Math.max(most, plan.guarantees.wait ?? 0), 0);
  for (;;) {
    const end = Math.max(leastEnd, audience.end);
    if (now < end) yield advance(Math.min(nextStop(), end));
    else if (audience.unanswered > 0 && now < end + guaranteedWait + ANSWER_TIMEOUT_LENGTHS * longest)
      yield advance(nextStop());
    else break;
  }
  if (audience.unanswered > 0) contractFault(`${audience.unanswered} requests were never answered.`);
}
