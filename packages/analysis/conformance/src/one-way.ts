import { demandAt, type Plan } from '@rondocast/model';
import { simulate } from '@rondocast/simulator';
import { ensure } from './conformance-error.js';

/**
 * On a one-way link the scheduler hears no request. Viewers who tune in by the clock alone must still get all they
 * play.
 */
export function checkOneWay(plan: Plan, times: readonly number[]): void {
  const tune = plan.tune?.bind(plan);
  if (!tune) return;
  const createScheduler: Plan['createScheduler'] = (output) => {
    const broadcast = plan.createScheduler(output);
    return {
      request: ({ viewer, time }) => output.admit(viewer, tune(time)),
      advance: (time) => broadcast.advance(time),
      endEvent: (time, title) => broadcast.endEvent?.(time, title),
    };
  };
  const { faults } = simulate({ ...plan, createScheduler }, demandAt(times), { verify: 'all' });
  ensure(faults.length === 0, `on a one-way link: ${faults[0]?.message}`);
}
