import { InputError } from './errors.js';
import type { Limits } from './limits.js';
import { createPlan, type Plan, type PlanRequest } from './plan.js';
import type { Protocol } from './protocol.js';
import type { Output, Scheduler } from './scheduler.js';

/** Several titles behind one scheduler. A request's `title` is an index into `plans`. */
export interface Service {
  readonly plans: readonly Plan[];
  /** The most that all titles together ever send. Absent when nothing bounds it. */
  readonly maxChannels?: number;
  /** The same in bits a second. Present when the protocol counts bits. */
  readonly link?: number;
  /** Takes one output for each title. */
  createScheduler(outputs: readonly Output[]): Scheduler;
}

/** Runs independent plans side by side. They may be of different protocols. */
export function combinePlans(plans: readonly Plan[]): Service {
  if (plans.length === 0) throw new InputError('a service needs at least one title');
  const total = plans.reduce((sum, plan) => sum + (plan.guarantees.maxChannels ?? Infinity), 0);
  return {
    plans,
    maxChannels: total < Infinity ? total : undefined,
    createScheduler(outputs) {
      const schedulers = plans.map((plan, title) => plan.createScheduler(outputs[title]));
      return {
        request: (request) => schedulers[request.title].request(request),
        advance: (time) => schedulers.forEach((scheduler) => scheduler.advance(time)),
        endEvent: (time, title) => schedulers[title].endEvent?.(time, title),
      };
    },
  };
}

/**
 * Serves many titles with one protocol. `limits.maxChannels` is for all of them together: one pool if the
 * protocol can share, and equal parts if it cannot.
 */
export function createService(
  protocol: Protocol,
  titles: readonly Omit<PlanRequest, 'limits'>[],
  limits: Limits = {},
): Service {
  const { maxChannels } = limits;
  const share = protocol.share?.bind(protocol);
  const each =
    share || maxChannels === undefined ? limits : { ...limits, maxChannels: maxChannels / titles.length };
  const separate = combinePlans(titles.map((title) => createPlan(protocol, { ...title, limits: each })));
  if (!share) return separate;
  const { plans } = separate;
  return {
    plans,
    maxChannels,
    createScheduler: (outputs) =>
      share(plans.map(({ setting, options }, title) => ({ setting, options, output: outputs[title] }))),
  };
}
