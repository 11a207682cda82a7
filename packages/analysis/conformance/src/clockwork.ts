import {
  demandAt,
  type Listen,
  type Output,
  type Plan,
  type Reception,
  TIME_TOLERANCE,
} from '@rondocast/model';
import { recordSchedule, simulate } from '@rondocast/simulator';
import { parseSchedule, scheduleText, verifySchedule } from '@rondocast/verifier';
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

/** The plan, made to fail when an answer reaches back before the clock: a real viewer could not follow it. */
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
export function checkClockwork(plan: Plan, times: readonly number[]): void {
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

/** The same requests give the same schedule, and it survives being saved. */
export function checkRepeatable(plan: Plan, again: Plan, times: readonly number[]): void {
  const saved = (which: Plan): string => [...scheduleText(recordSchedule(which, demandAt(times)))].join('');
  const text = saved(plan);
  ensure(saved(plan) === text, 'two schedulers of one plan differ');
  ensure(saved(again) === text, 'passing the chosen options back gives another schedule');
  const { ok, faults } = verifySchedule(parseSchedule(JSON.parse(text)));
  ensure(ok, `once saved: ${faults[0]?.message}`);
}

/** A viewer with no way to ask does just what the scheduler would have told it, and hears the same. */
export function checkOneWay(plan: Plan, times: readonly number[]): void {
  const tune = plan.tune?.bind(plan);
  if (!tune) return;
  const createScheduler: Plan['createScheduler'] = (output) => {
    const deaf = plan.createScheduler(output);
    return {
      request: ({ viewer, time }) => output.admit(viewer, tune(time)),
      advance: (time) => deaf.advance(time),
      endEvent: (time, title) => deaf.endEvent?.(time, title),
    };
  };
  const { faults } = simulate({ ...plan, createScheduler }, demandAt(times), { verify: 'all' });
  ensure(faults.length === 0, `on a one-way link: ${faults[0]?.message}`);
}
