import { InputError, unlessUnfit } from './errors.js';
import { inChannels, type Limits } from './limits.js';
import { alternativeTo, createPlan, type Plan, type PlanRequest } from './plan.js';
import type { Protocol } from './protocol.js';
import type { Output, Scheduler } from './scheduler.js';
import { combineSchedulers } from './schedulers.js';

/** Several titles behind one scheduler. A request's `title` is an index into `plans`. */
export interface Service {
  /** One plan for each title. */
  readonly plans: readonly Plan[];
  /** The most that all titles together ever send. Absent when nothing bounds it. */
  readonly maxChannels?: number;
  /** The same in bits a second. Present when the protocol counts bits. */
  readonly link?: number;
  /** For real viewers under a cap: the part of `maxChannels` that is kept for those who are off the schedule. */
  readonly spareChannels?: number;
  /** Takes one output for each title. */
  createScheduler(outputs: readonly Output[]): Scheduler;
}

/** The sum of one figure over all plans, or nothing if any of them lacks it. */
function totalOf(plans: readonly Plan[], figure: (plan: Plan) => number | undefined): number | undefined {
  const total = plans.reduce((sum, plan) => sum + (figure(plan) ?? Infinity), 0);
  return total < Infinity ? total : undefined;
}

/** Runs independent plans side by side. They may be of different protocols. */
export function combinePlans(plans: readonly Plan[]): Service {
  if (plans.length === 0) throw new InputError('a service needs at least one title');
  return {
    plans,
    maxChannels: totalOf(plans, ({ guarantees }) => guarantees.maxChannels),
    link: totalOf(plans, ({ guarantees }) => guarantees.link),
    spareChannels: totalOf(plans, ({ spareChannels }) => spareChannels),
    createScheduler: (outputs) =>
      combineSchedulers(plans.map((plan, title) => plan.createScheduler(outputs[title]))),
  };
}

/** One title of a service. Its limits are those of the whole service. */
type TitleRequest = Omit<PlanRequest, 'limits'>;

/**
 * Serves many titles with one protocol. `limits.maxChannels` and `limits.link` are for all of them together: one
 * pool if the protocol can share, and equal parts if it cannot.
 */
export function createService(
  protocol: Protocol,
  titles: readonly TitleRequest[],
  limits: Limits = {},
): Service {
  const alternatives = titles.map((title) => alternativeTo(protocol, title));
  const alternative = alternatives.includes(undefined) ? undefined : alternatives[0];
  const own = (): Service => serviceOf(protocol, titles, limits);
  const other = (): Service | undefined =>
    alternative && unlessUnfit(() => serviceOf(alternative, titles, limits));
  if (titles.some(({ realViewers }) => realViewers)) return other() ?? own();
  // If neither fits, the last call throws the protocol's own reason.
  return alternative && titles.length > 1 ? (unlessUnfit(own) ?? other() ?? own()) : own();
}

function serviceOf(protocol: Protocol, titles: readonly TitleRequest[], given: Limits): Service {
  const highestRate = titles.reduce((most, { video }) => Math.max(most, video.bitsPerSecond), 0);
  const limits = protocol.countsBits ? given : inChannels(given, highestRate);
  const { maxChannels, link } = limits;
  const share = protocol.share?.bind(protocol);
  const partOf = (cap?: number): number | undefined =>
    share || cap === undefined ? cap : cap / titles.length;
  const each = {
    ...limits,
    ...(maxChannels !== undefined && { maxChannels: partOf(maxChannels) }),
    ...(link !== undefined && { link: partOf(link) }),
  };
  const separate = combinePlans(titles.map((title) => createPlan(protocol, { ...title, limits: each })));
  if (!share) return separate;

  const { plans } = separate;
  const spareChannels = separate.spareChannels && Math.min(...plans.map((plan) => plan.spareChannels ?? 0));
  const pool =
    spareChannels && maxChannels ? { ...limits, maxChannels: maxChannels - spareChannels } : undefined;
  return {
    plans,
    maxChannels,
    link,
    spareChannels,
    createScheduler: (outputs) =>
      share(
        plans.map(({ setting, options }, title) => ({
          setting: pool ? { ...setting, limits: pool } : setting,
          options,
          output: outputs[title],
        })),
      ),
  };
}
