import {
  type Baseline,
  combinePlans,
  type Demand,
  formatDuration,
  type Limits,
  type Plan,
} from '@rondocast/model';
import { simulate, type SimulationResult } from '@rondocast/simulator';
import { type Candidate, tryPlan } from './candidates.js';
import { type Aim, rank, type Ranking } from './rank.js';
import { pilotClasses, type TitleClass } from './title-classes.js';
import { shortestSegmentOf, type Title } from './title.js';

/** What stays the same from one wait to the next. */
export interface Problem {
  readonly titles: readonly Title[];
  readonly candidates: readonly Candidate[];
  readonly limits: Limits;
  readonly demand: Demand;
  readonly seed: number;
  /** Steps of bandwidth over time, in seconds. */
  readonly timelineStep?: number;
  report(done: number, label: string): void;
}

/** A candidate for each title, and how they did together. */
export interface Outcome {
  readonly choices: readonly { readonly candidate: Candidate; readonly plan: Plan }[];
  readonly result: SimulationResult;
}

/** A plan takes several simulations, so each verifies a smaller sample than `simulate` does by default. */
const VERIFY_EFFORT = 300_000;

/** The catalogue at one wait. Nothing is planned or simulated twice. */
export class Trial {
  readonly wait: number;
  readonly #problem: Problem;
  readonly #classes: readonly TitleClass[];
  readonly #plans: Map<Candidate, Plan | undefined>[];
  readonly #outcomes: Outcome[] = [];
  readonly #baselineCache = new Map<string, readonly Baseline[]>();

  constructor(problem: Problem, wait: number) {
    this.wait = wait;
    this.#problem = problem;
    this.#classes = pilotClasses(problem.titles, problem.candidates, { ...problem.limits, wait });
    this.#plans = problem.titles.map(() => new Map<Candidate, Plan | undefined>());
  }

  rank(aim: Aim): Ranking {
    return rank(this.#classes, aim);
  }

  /** Each title on the best candidate that can serve it. Nothing if some title has none. */
  mixed(aim: Aim): Outcome | undefined {
    const { byTitle } = this.rank(aim);
    return this.#run((title) => byTitle[title], 'all titles');
  }

  single(candidate: Candidate): Outcome | undefined {
    return this.#run(() => [candidate], `${candidate.protocol.name} alone`);
  }

  #run(preferences: (title: number) => readonly Candidate[], label: string): Outcome | undefined {
    const { titles, demand, seed, timelineStep } = this.#problem;
    const choices: Outcome['choices'][number][] = [];
    for (const title of titles.keys()) {
      const candidate = preferences(title).find((one) => this.#plan(title, one));
      const plan = candidate && this.#plan(title, candidate);
      if (!plan) return undefined;
      choices.push({ candidate, plan });
    }
    const known = this.#outcomes.find((outcome) =>
      outcome.choices.every(({ plan }, title) => plan === choices[title].plan),
    );
    if (known) return known;
    const result = simulate(combinePlans(choices.map(({ plan }) => plan)), demand, {
      seed,
      timelineStep,
      verifyEffort: VERIFY_EFFORT,
      baselineCache: this.#baselineCache,
      onProgress: (done) =>
        this.#problem.report(done, `simulating ${label} at a wait of ${formatDuration(this.wait)}`),
    });
    this.#outcomes.push({ choices, result });
    return this.#outcomes.at(-1);
  }

  #plan(title: number, candidate: Candidate): Plan | undefined {
    const plans = this.#plans[title];
    if (!plans.has(candidate)) {
      const { video, requestRate } = this.#problem.titles[title];
      const limits = { ...this.#problem.limits, wait: this.wait };
      const shortestSegment = shortestSegmentOf(video);
      const { realViewers } = this.#problem.demand;
      plans.set(candidate, tryPlan(candidate, { video, requestRate, realViewers, limits, shortestSegment }));
    }
    return plans.get(candidate);
  }
}
