import {
  type Demand,
  type Plan,
  positionAt,
  type Service,
  TIME_TOLERANCE,
  type Transmission,
  type Video,
} from '@rondocast/model';
import type { Fault, ScheduleTransmission } from '@rondocast/verifier';
import { type Observer, run, type RunOptions } from './run.js';
import { protocolOf, type Title, titlesOf } from './titles.js';

export interface Issued {
  readonly transmission: Transmission;
  readonly title: number;
}

export function byStart({ transmission: a }: Issued, { transmission: b }: Issued): number {
  return a.start - b.start || a.channel - b.channel;
}

/** Whether any of a transmission goes out before the run ends at `end`. */
export function goesOut({ start, end: stop }: Transmission, end: number): boolean {
  return start < end - TIME_TOLERANCE && stop > start;
}

/** The part of a transmission that goes out before the run ends at `end`. */
export function cutAt(transmission: Transmission, video: Video, end: number): Transmission {
  const { channel, start, from, constantBitRate } = transmission;
  const stop = transmission.end > end + TIME_TOLERANCE ? end : transmission.end;
  const to = positionAt(transmission, video, stop);
  return { channel, start, end: stop, from, to, ...(constantBitRate && { constantBitRate }) };
}

export function failOn({ message }: Fault, titles: readonly Title[]): never {
  throw new Error(`${protocolOf(titles)} is at fault: ${message}`);
}

/**
 * What a run sends, in order of start, each with the index of its title. The run goes on as they are read, so
 * there may be any number. Throws if the scheduler sends what no server could.
 */
export function* transmissionsOf(
  target: Plan | Service,
  demand: Demand,
  options: RunOptions = {},
): Generator<ScheduleTransmission & { readonly title: number }, undefined> {
  const served = titlesOf(target, options.actualVideos);
  const { titles } = served;
  const pending: Issued[] = [];
  const observer: Observer = {
    sent: (transmission, title) => void pending.push({ transmission, title }),
    answered: () => undefined,
    retuned: () => undefined,
    nextStop: () => Infinity,
    fault: (fault) => failOn(fault, titles),
  };
  let now = 0;
  function* take(count: number): Generator<Transmission & { title: number }> {
    for (const { transmission, title } of pending.splice(0, count)) {
      if (goesOut(transmission, now)) yield { title, ...cutAt(transmission, titles[title].video, now) };
    }
  }
  for (now of run(served, demand, observer, options)) {
    // A transmission still on the air may be cut short by the end of the run. It is held back, with all after it.
    const onAir = pending.sort(byStart).findIndex(({ transmission }) => transmission.end > now);
    yield* take(onAir < 0 ? pending.length : onAir);
    for (const { log } of titles) log.forget(now);
  }
  yield* take(pending.length);
}
