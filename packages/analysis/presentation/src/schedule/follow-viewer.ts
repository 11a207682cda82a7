import {
  type Arrival,
  createPlan,
  type Demand,
  demandAt,
  InputError,
  type Limits,
  type Video,
} from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { recordSchedule, simulate, type SimulationResult } from '@rondocast/simulator';
import type { Schedule } from '@rondocast/verifier';

export interface ScheduleInput {
  readonly protocol: string;
  readonly options: Readonly<Record<string, string>>;
  readonly video: Video;
  readonly limits: Limits;
  /** In time order. */
  readonly arrivals: readonly Arrival[];
  readonly viewer?: number;
}

export interface ScheduleOutput {
  readonly result: SimulationResult;
  readonly arrivals: readonly Arrival[];
  /** Only the chosen viewer's listens are kept. */
  readonly schedule: Schedule;
  /** The run without that viewer. Absent for a broadcast to whole viewers, which sends the same whoever asks. */
  readonly without?: Schedule;
  readonly segments: unknown;
}

/** More than this could not be drawn without the page stuttering. */
const MOST_TRANSMISSIONS = 200_000;

/** Runs a protocol for a few viewers, and again without the chosen one, to show what that viewer adds. */
export function followViewer(input: ScheduleInput): ScheduleOutput {
  const { video, limits, options, arrivals, viewer } = input;
  const realViewers = arrivals.some(({ actions }) => actions);
  const demandOf = (some: readonly Arrival[]): Demand => ({
    ...demandAt(some.map(({ time }) => time)),
    arrivals: some,
    realViewers,
  });
  const demand = demandOf(arrivals);
  const plan = createPlan(findProtocol(input.protocol), {
    video,
    limits,
    options,
    requestRate: demand.rates[0],
    realViewers,
  });
  const whole = recordSchedule(plan, demand);
  if (whole.transmissions.length > MOST_TRANSMISSIONS) {
    throw new InputError(
      'The schedule is past the limit of 200,000 transmissions for a picture. Allow a longer wait, or use fewer segments or viewers.',
    );
  }
  const others = demandOf(arrivals.filter((_, index) => index !== viewer));
  return {
    result: simulate(plan, demand),
    arrivals,
    schedule: {
      ...whole,
      viewers: whole.viewers.map((one, index) => (index === viewer ? one : { ...one, listens: [] })),
    },
    without:
      viewer === undefined || (plan.tune && !realViewers)
        ? undefined
        : { ...recordSchedule(plan, others), viewers: [] },
    segments: plan.describe?.().segments,
  };
}
