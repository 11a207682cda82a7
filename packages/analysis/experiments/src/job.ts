import { createPlan, InputError, type Protocol, UnfitError, type Video } from '@rondocast/model';
import { findProtocol, protocols as builtIn } from '@rondocast/registry';
import { simulate } from '@rondocast/simulator';
import { poissonDemand, withHabits } from '@rondocast/workload';
import type { Outcome } from './outcome.js';
import type { Point, Sweep } from './sweep.js';

/** One simulation, as plain data. It holds everything that its outcome depends on. */
export interface Job extends Omit<Point, 'video'>, Pick<Sweep, 'shortestSegment' | 'verify' | 'habits'> {
  /** A digest of the other fields. Outcomes are saved under it, so none is reused after an input has changed. */
  readonly id: string;
  /** A digest of the video. */
  readonly video: string;
  /** The version of the program, and for a plugin's protocol a digest of that plugin. */
  readonly code: string;
  /** Seconds for which requests arrive. */
  readonly duration: number;
  /** Chooses the requests, the viewers' habits and the sample that is verified. */
  readonly seed: number;
}

/** Somewhere to run jobs: this thread, a pool of threads, or other machines. */
export interface Runner {
  /** How many jobs it should be given at once. */
  readonly capacity: number;
  /** Simulates one job. `video` is the video whose digest the job names. */
  run(job: Job, video: Video): Promise<Outcome>;
}

export function runJob(job: Job, video: Video, protocols: readonly Protocol[]): Outcome {
  const { options, limits, requestRate, shortestSegment, duration, seed, verify, habits = 'whole' } = job;
  const protocol = findProtocol(job.protocol, protocols);
  const requests = poissonDemand({ rate: requestRate, duration, seed });
  const demand = withHabits(requests, { habits, lengths: [video.length], seed });
  const { realViewers } = demand;
  let plan;
  try {
    plan = createPlan(protocol, { video, options, limits, requestRate, realViewers, shortestSegment });
  } catch (error) {
    // Some combinations of a grid's options are invalid. They get a row that says so, and the sweep goes on.
    if (error instanceof UnfitError || error instanceof InputError) return { unfit: error.message };
    throw error;
  }
  const result = simulate(plan, demand, { seed, verify });
  // Outcomes from a journal or a queue have been through JSON, and fresh ones must not differ from them.
  return JSON.parse(
    JSON.stringify({ ...result, faults: result.faults.map(({ message }) => message) }),
  ) as Outcome;
}

/** Runs jobs on the calling thread. */
export function localRunner(protocols: readonly Protocol[] = builtIn): Runner {
  return { capacity: 1, run: (job, video) => Promise.resolve().then(() => runJob(job, video, protocols)) };
}
