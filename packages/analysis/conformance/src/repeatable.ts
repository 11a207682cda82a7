import { demandAt, type Plan } from '@rondocast/model';
import { recordSchedule } from '@rondocast/simulator';
import { parseSchedule, scheduleText, verifySchedule } from '@rondocast/verifier';
import { ensure } from './conformance-error.js';

/** The same requests give the same schedule, and it survives being saved. */
export function checkRepeatable(plan: Plan, again: Plan, times: readonly number[]): void {
  const saved = (which: Plan): string => [...scheduleText(recordSchedule(which, demandAt(times)))].join('');
  const text = saved(plan);
  ensure(saved(plan) === text, 'two schedulers of one plan differ');
  ensure(saved(again) === text, 'passing the chosen options back gives another schedule');
  const { ok, faults } = verifySchedule(parseSchedule(JSON.parse(text)));
  ensure(ok, `once saved: ${faults[0]?.message}`);
}
