import {
  type AdmissionResult,
  fitEnvelope,
  type PlacementRule,
  simulateAdmission,
  type Title,
} from '@rondocast/admission';
import { zipfDemand } from '@rondocast/workload';
import type { Lab } from '../lab.js';
import { HOUR, most, sum } from '../numbers.js';
import { THESIS_TITLES, type Title as Named } from './hot-set.js';

/** Section 2.2.2. */
export const LINK_BITS_PER_SECOND = 155e6;
export const admissionTitles = (lab: Lab): readonly Named[] => lab.titles.slice(0, 9);
export const admissionHours = (lab: Lab): number => lab.pick(24, 1);

export interface AdmissionCase {
  readonly steps: number;
  /** Mean seconds between requests. */
  readonly gap: number;
  /** The thesis's T, in its frames. */
  readonly window: number;
  readonly batching: boolean;
  readonly rule: PlacementRule;
  /** Leaves out the title with the highest peak over its mean. */
  readonly withoutBurstiest: boolean;
}

export const USUAL: AdmissionCase = {
  steps: 500,
  gap: 10,
  window: 2000,
  batching: true,
  rule: 'least-spread',
  withoutBurstiest: false,
};

export interface Load {
  /** Shares of the requests, and of the link. */
  readonly rejected: number;
  readonly utilisation: number;
}

/** The most bits a second that the admitted streams reserve together, added up afresh from their starts. */
export function reservedPeak(
  titles: readonly Title[],
  { streams, fps }: Pick<AdmissionResult, 'streams' | 'fps'>,
): number {
  const longest = most(titles.map(({ steps }) => sum(steps.map(({ frames }) => frames))));
  const changes = new Float64Array(most([0, ...streams.map(({ startFrame }) => startFrame)]) + longest + 1);
  for (const { video, startFrame } of streams) {
    let frame = startFrame;
    for (const { frames, bits } of titles[video].steps) {
      changes[frame] += bits;
      changes[(frame += frames)] -= bits;
    }
  }
  let level = 0;
  return fps * changes.reduce((peak, change) => Math.max(peak, (level += change)), 0);
}

function burstiestTitle(lab: Lab): number {
  return lab.once('burstiest title', () => {
    const overheads = admissionTitles(lab).map(({ video }) => fitEnvelope(video, { steps: 1 }).overhead);
    return overheads.indexOf(most(overheads));
  });
}

/** One run of call admission. Every case with the same gap has the same requests. */
export function admit(lab: Lab, given: Partial<AdmissionCase>): Load {
  const { steps, gap, window, batching, rule, withoutBurstiest } = { ...USUAL, ...given };
  return lab.once(`admit ${steps} ${gap} ${window} ${batching} ${rule} ${withoutBurstiest}`, () => {
    const all = lab.once(`envelopes ${steps}`, () =>
      admissionTitles(lab).map(({ video }) => fitEnvelope(video, { steps, method: 'greedy' })),
    );
    const titles = all.filter((_, index) => !withoutBurstiest || index !== burstiestTitle(lab));
    if (titles.length === 0) return { rejected: NaN, utilisation: NaN };
    const duration = admissionHours(lab) * HOUR;
    const demand = zipfDemand({ titles: titles.length, rate: 1 / gap, duration, seed: lab.seed });
    const link = { bitsPerSecond: LINK_BITS_PER_SECOND, wait: window / THESIS_TITLES.fps, batching, rule };
    const result = simulateAdmission(titles, demand, link);
    if (reservedPeak(titles, result) > LINK_BITS_PER_SECOND * (1 + 1e-9))
      throw new Error('call admission overbooked the link');
    return { rejected: result.rejected / result.requests, utilisation: result.utilisation };
  });
}
