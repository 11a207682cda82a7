import { formatDuration, formatRequestRate, type Limits, type Video } from '@rondocast/model';
import {
  compareInSteps,
  type Comparison,
  type RateCurve,
  rateCurve,
  steadyDemand,
  type SteadyDemandOptions,
} from '@rondocast/planner';
import { findProtocol } from '@rondocast/registry';
import { type Habits, logDemand, type RequestLog, withHabits } from '@rondocast/workload';
import { finished, type Step } from './messages.js';

export interface Scenario {
  readonly video: Video;
  readonly limits: Limits;
  readonly live: boolean;
  readonly seed?: number;
}

export interface CompareInput extends Scenario, Pick<SteadyDemandOptions, 'rate' | 'duration'> {
  readonly log?: RequestLog;
  readonly title?: string;
  readonly habits: Habits;
}

export interface CompareOutput extends Comparison {
  readonly requestRate: number;
  readonly demandLabel: string;
}

export function* comparison(input: CompareInput): Generator<Step<CompareOutput>> {
  const { video, limits, live, seed, log, title, habits } = input;
  const { demand: requests, notices } = log
    ? logDemand(log, { title, length: video.length })
    : { demand: steadyDemand(video, { ...input, wait: limits.wait }), notices: [] };
  const demand = withHabits(requests, { habits, lengths: [video.length], seed });
  const [requestRate] = demand.rates;
  const kind = log ? 'Logged' : 'Random';
  const demandLabel = `${kind} requests at ${formatRequestRate(requestRate)} for ${formatDuration(demand.duration)}${habits === 'typical' ? ', with typical habits' : ''}`;
  for (const { comparison: found, done } of compareInSteps({ video, limits, live, seed, demand })) {
    yield { done, output: { ...found, notices: [...notices, ...found.notices], requestRate, demandLabel } };
  }
}

export function* curve(input: Scenario & { readonly protocol: string }): Generator<Step<RateCurve>> {
  yield finished(rateCurve(findProtocol(input.protocol), input));
}
