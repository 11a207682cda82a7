import {
  demandAt,
  type Listen,
  type Output,
  type Plan,
  type Reception,
  TIME_TOLERANCE,
} from '@rondocast/model';
import { simulate } from '@rondocast/simulator';
import { ensure } from './conformance-error.js';

/** How long the viewer has listened to each channel by `time`. */
function listenedBy(listens: readonly Listen[], time: number): Map<number, number> {
  const seconds = new Map<number, number>();
  for (const { channel, start, end } of listens) {
    seconds.set(channel, (seconds.get(channel) ?? 0) + Math.max(0, Math.min(end, time) - start));
  }
  return seconds;
}

function agreeUntil(a: Reception, b: Reception, time: number): boolean {
  const [first, second] = [listenedBy(a.listens, time), listenedBy(b.listens, time)];
  const differs = (channel: number): boolean =>
    Math.abs((first.get(channel) ?? 0) - (second.get(channel) ?? 0)) > 10 * TIME_TOLERANCE;
  return (
    (a.play === b.play || Math.min(a.play, b.play) >= time) &&
    ![...first.keys(), ...second.keys()].some(differs)
  );
}

/**
 * Wraps the plan so that it fails if an answer tells a viewer to do something in the past, which no real viewer could.
 */
function forbiddingHindsight(plan: Plan): Plan {
  const createScheduler: Plan['createScheduler'] = (output) => {
    const answers = new Map<number, Reception>();
    let now = 0;
    const check = (viewer: number, reception: Reception): void => {
      const before = answers.get(viewer) ?? { play: Infinity, listens: [] };
      const reachesBack = !agreeUntil(before, reception, now - TIME_TOLERANCE);
      ensure(!reachesBack, `viewer ${viewer} was told at ${now} s to do something earlier`);
      answers.set(viewer, reception);
    };
    const watched: Output = {
      ...output,
      admit: (viewer, reception) => (check(viewer, reception), output.admit(viewer, reception)),
      retune: (viewer, reception) => (check(viewer, reception), output.retune(viewer, reception)),
    };
    const scheduler = plan.createScheduler(watched);
    return {
      request: (request) => scheduler.request(request),
      endEvent: (time, title) => scheduler.endEvent?.(time, title),
      advance(time) {
        scheduler.advance(time);
        now = time;
      },
    };
  };
  return { ...plan, createScheduler };
}

/** A server advances the clock in small steps and the simulator in large ones. Both must get the same. */
export function checkClockSteps(plan: Plan, times: readonly number[]): void {
  const demand = demandAt(times);
  const coarse = simulate(plan, demand, { verify: 'all' });
  const advanceStep = plan.setting.video.length / 137.3;
  const fine = simulate(forbiddingHindsight(plan), demand, { verify: 'all', advanceStep });
  ensure(fine.faults.length === 0, `with small steps of the clock: ${fine.faults[0]?.message}`);
  for (const key of ['rejected', 'meanWait', 'peakChannels', 'sentSeconds'] as const) {
    const same = Math.abs(fine[key] - coarse[key]) <= 1e-5 * Math.max(1, coarse[key]);
    ensure(same, `${key} is ${coarse[key]} with large steps of the clock and ${fine[key]} with small ones`);
  }
}
