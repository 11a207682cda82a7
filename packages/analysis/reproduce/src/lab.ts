import {
  createPlan,
  type Demand,
  demandAt,
  type Plan,
  type PlanRequest,
  type Protocol,
  type Service,
} from '@rondocast/model';
import { simulate, type SimulationResult } from '@rondocast/simulator';
import { poissonDemand } from '@rondocast/workload';
import { range } from './numbers.js';
import type { Title } from './thesis/hot-set.js';

export interface LabOptions {
  readonly quick: boolean;
  readonly seed: number;
  readonly titles: () => readonly Title[];
  /** Called between the steps of an experiment. */
  readonly onStep: () => void;
}

/**
 * What the experiments of one run share: its seed, its titles and a cache. Every simulation that it runs is verified.
 */
export class Lab {
  readonly seed: number;
  /** Viewers that the verifier has checked so far. */
  verified = 0;
  readonly #options: LabOptions;
  readonly #results = new Map<string, unknown>();

  constructor(options: LabOptions) {
    this.#options = options;
    this.seed = options.seed;
  }

  get titles(): readonly Title[] {
    return this.once('titles', this.#options.titles);
  }

  /** `full` in a full run, and `quick` in a quick one. */
  pick<Choice>(full: Choice, quick: Choice): Choice {
    return this.#options.quick ? quick : full;
  }

  /** Does work that several figures need only once. */
  once<Result>(key: string, work: () => Result): Result {
    if (!this.#results.has(key)) {
      this.#options.onStep();
      this.#results.set(key, work());
    }
    return this.#results.get(key) as Result;
  }

  /** Throws if the verifier finds a fault, since no figure may rest on a schedule that does not play. */
  simulate(target: Plan | Service, demand: Demand, timelineStep?: number): SimulationResult {
    const result = simulate(target, demand, {
      seed: this.seed,
      timelineStep,
      verifyEffort: this.pick(100_000, 10_000),
      onProgress: this.#options.onStep,
    });
    if (result.faults.length > 0)
      throw new Error(`${result.protocol} is at fault: ${result.faults[0].message}`);
    this.verified += result.verified;
    return result;
  }

  /** Simulates Poisson requests, which are the same for every protocol. `durationFactor` multiplies the run's length. */
  steady(
    protocol: Protocol,
    request: PlanRequest & { readonly requestRate: number },
    durationFactor = 1,
  ): SimulationResult {
    const { requestRate: rate, video } = request;
    return this.once(`${protocol.name} ${durationFactor} ${JSON.stringify(request)}`, () => {
      const duration =
        durationFactor * Math.max(this.pick(12, 3) * video.length, this.pick(4000, 300) / rate);
      return this.simulate(createPlan(protocol, request), poissonDemand({ rate, duration, seed: this.seed }));
    });
  }

  /** Plays a periodic plan to viewers who come at uneven times within one length of the video. */
  verifyPlan(plan: Plan): SimulationResult {
    const times = range(1, this.pick(12, 3)).map(
      (viewer) => ((viewer * Math.SQRT2) % 1) * plan.setting.video.length,
    );
    return this.simulate(plan, demandAt(times));
  }
}
