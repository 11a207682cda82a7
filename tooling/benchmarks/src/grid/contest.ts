import {
  brokenLimit,
  constantRateVideo,
  createPlan,
  InputError,
  type Limits,
  type Plan,
  type Protocol,
  UnfitError,
} from '@rondocast/model';
import { auto } from '@rondocast/protocol-auto';
import { protocols } from '@rondocast/registry';
import { poissonDemand } from '@rondocast/workload';
import { type GridSetting, LENGTH } from './settings.js';

/** Mean channels on one setting's requests. Infinity stands for limits that cannot be kept. */
export interface Outcome {
  readonly setting: GridSetting;
  readonly auto: number;
  readonly method?: string;
  readonly best: number;
  readonly rival?: string;
  /** What `auto` sends under the tighter limits. */
  readonly tighter: number;
}

const video = constantRateVideo(LENGTH);
const RIVALS = protocols.filter(
  ({ name, live, changesPlaySpeed }) => name !== 'auto' && !live && !changesPlaySpeed,
);
const WARM_UP = 2 * LENGTH;
/** A burst of requests. It exposes a protocol that keeps a cap by refusing viewers, which light demand would hide. */
const CROWD = Array.from({ length: 300 }, (_, index) => index ** 2 / 150);

/**
 * A plan that keeps the limits and refuses nobody. A protocol with a pool of channels would keep a cap by refusing,
 * so it is planned without the cap, and its guarantees are then compared with the cap.
 */
function planOf(protocol: Protocol, limits: Limits, requestRate: number): Plan | undefined {
  try {
    const told = protocol.share ? { ...limits, maxChannels: undefined } : limits;
    const plan = createPlan(protocol, { video, limits: told, requestRate });
    if (brokenLimit(plan.guarantees, limits)) return undefined;
    const mayRefuse = told.maxChannels !== undefined && !plan.tune;
    return mayRefuse && meanChannels(plan, CROWD, WARM_UP + 1) === Infinity ? undefined : plan;
  } catch (error) {
    if (error instanceof UnfitError || error instanceof InputError) return undefined;
    throw error;
  }
}

/** Runs the bare scheduler, and counts what it sends between the warm-up and `end`. */
function meanChannels(plan: Plan | undefined, times: readonly number[], end: number): number {
  if (!plan) return Infinity;
  let [seconds, refused] = [0, false];
  const scheduler = plan.createScheduler({
    send(sent) {
      const within = Math.min(end, sent.end) - Math.max(WARM_UP, sent.start);
      if (within > 0) seconds += ((sent.to - sent.from) * within) / (sent.end - sent.start);
    },
    admit: () => undefined,
    retune: () => undefined,
    refuse: () => void (refused = true),
  });
  times.forEach((time, viewer) => scheduler.request({ viewer, title: 0, time }));
  scheduler.advance(end);
  return refused ? Infinity : seconds / (end - WARM_UP);
}

/** Runs `auto` and every rival on the same requests, in each setting that any of them can keep. */
export function* contest(settings: readonly GridSetting[]): Generator<Outcome> {
  // LLBE takes longer to design than all the rest take to run, and no rate changes its design or its cost.
  const llbeCosts = new Map<Limits, number>();
  for (const setting of settings) {
    const { limits, requests, seed } = setting;
    const rate = requests / LENGTH;
    const end = WARM_UP + Math.max(12 * LENGTH, 500 / rate);
    const times = [...poissonDemand({ rate, duration: end, seed }).arrivals].map(({ time }) => time);
    const costOf = (protocol: Protocol): number => {
      if (protocol.name === 'llbe' && llbeCosts.has(limits)) return llbeCosts.get(limits) ?? Infinity;
      const plan = planOf(protocol, limits, rate);
      const cost = plan?.tune ? meanChannels(plan, [], WARM_UP + 4 * LENGTH) : meanChannels(plan, times, end);
      if (protocol.name === 'llbe') llbeCosts.set(limits, cost);
      return cost;
    };
    const costs = RIVALS.map(costOf);
    const best = Math.min(...costs);
    const plan = planOf(auto, limits, rate);
    if (!plan && best === Infinity) continue;
    yield {
      setting,
      auto: meanChannels(plan, times, end),
      method: plan?.describe?.().method as string | undefined,
      best,
      rival: best < Infinity ? RIVALS[costs.indexOf(best)].name : undefined,
      tighter: meanChannels(setting.tighter && planOf(auto, setting.tighter, rate), times, end),
    };
  }
}

/** Per cent by which `auto` sends more than the best rival. */
export const excess = (outcome: Outcome): number => 100 * (outcome.auto / outcome.best - 1);

/** Per cent that `auto` saves when a limit is tightened. It should save nothing. */
export const savedByTightening = (outcome: Outcome): number =>
  outcome.tighter === Infinity ? -Infinity : 100 * (1 - outcome.tighter / outcome.auto);
