import { finishTime, type Plan, type Reception, speedOf } from '@rondocast/model';
import type { Claim } from './link.js';

/** A forecast holds up the sender while it runs, so a longer one is given up. */
const MOST_TRANSMISSIONS = 50_000;
const STEPS_PER_LENGTH = 16;
const MOST_STEPS = 1000;

export interface Forecast {
  /** What is sent after the last request, on the title's clock. */
  readonly claims: Claim[];
  /** Those of the last request. */
  readonly reception?: Reception;
}

/**
 * All that a plan would send for requests at `arrivals`, if no more came. A scheduler cannot take a request
 * back, but it is deterministic, so a fresh one can try the request first. Gives nothing if that takes too long.
 */
export function forecast(plan: Plan, arrivals: readonly number[]): Forecast | undefined {
  const { video } = plan.setting;
  const last = arrivals[arrivals.length - 1];
  const claims: Claim[] = [];
  const answers = new Map<number, Reception | undefined>();
  let count = 0;
  const answer = (viewer: number, reception: Reception): void => void answers.set(viewer, reception);
  const scheduler = plan.createScheduler({
    send(transmission) {
      const { channel, start, end } = transmission;
      if (end > last) claims.push({ channel, start, end, speed: speedOf(transmission) });
      count++;
    },
    admit: answer,
    retune: answer,
    refuse: (viewer) => void answers.set(viewer, undefined),
  });
  for (const [viewer, time] of arrivals.entries()) {
    scheduler.advance(time);
    scheduler.request({ viewer, title: 0, time });
    if (count > MOST_TRANSMISSIONS) return undefined;
  }
  for (let step = 1; step <= MOST_STEPS && count <= MOST_TRANSMISSIONS; step++) {
    const time = last + (step * video.length) / STEPS_PER_LENGTH;
    scheduler.advance(time);
    const done = [...answers.values()].every(
      (reception) => !reception || finishTime(reception, video) <= time,
    );
    if (done && answers.size === arrivals.length)
      return { claims, reception: answers.get(arrivals.length - 1) };
  }
  return undefined;
}
