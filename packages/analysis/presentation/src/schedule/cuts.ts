import { createPlan, demandAt, UnfitError, type Video } from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { recordSchedule } from '@rondocast/simulator';

export interface CutsInput {
  readonly video: Video;
  readonly wait?: number;
  readonly channels?: number;
}

export interface Cuts {
  readonly protocol: string;
  /** Where each segment ends. Empty when the protocol does not fit. */
  readonly ends: readonly number[];
  readonly wait?: number;
  readonly peakBitsPerSecond?: number;
  readonly unfit?: string;
}

/** Where a broadcast that repeats one segment on each channel cuts the video. */
export function cutsOf(protocol: string, { video, wait, channels }: CutsInput): Cuts {
  try {
    const plan = createPlan(findProtocol(protocol), { video, limits: { wait }, options: { channels } });
    // Each channel repeats one segment, and one viewer hears them all.
    const ends: number[] = [];
    for (const { channel, to } of recordSchedule(plan, demandAt([0])).transmissions) {
      ends[channel] = Math.max(ends.at(channel) ?? 0, to);
    }
    const { peakBitsPerSecond, bitsPerSecond } = plan.describe?.() ?? {};
    const peak = peakBitsPerSecond ?? bitsPerSecond;
    return {
      protocol,
      ends,
      wait: plan.guarantees.wait,
      peakBitsPerSecond: typeof peak === 'number' ? peak : undefined,
    };
  } catch (error) {
    if (!(error instanceof UnfitError)) throw error;
    return { protocol, ends: [], unfit: error.message };
  }
}
