import { constantRateVideo, type Limits, lowerBoundChannels, type Plan } from '@rondocast/model';
import { type Candidate, tryPlan } from './candidates.js';
import { effectiveChannels, type Load, pilot } from './pilot.js';
import { shortestSegmentOf, type Title } from './title.js';

/** Titles within a factor of two in length and in request rate. One pilot title stands for them all. */
export interface TitleClass {
  /** Indexes into the titles. */
  readonly members: readonly number[];
  /** The mean bit rate of the members. */
  readonly bitsPerSecond: number;
  /** Turns the channels of the pilot title into the bits a second of all members. */
  readonly weight: number;
  /** The candidates that keep to the limits. */
  readonly loads: ReadonlyMap<Candidate, Load>;
}

/** Requests in one length of video. A pilot's rate is kept in this range, outside which rankings do not change. */
const [LEAST_REQUESTS_PER_LENGTH, MOST_REQUESTS_PER_LENGTH] = [1 / 16, 1024];
/** A candidate that costs no more than this times the best gets a second, longer pilot run. */
const CLOSE = 1.06;
/** At most this many get one for their mean, and as many again for their peak. */
const FINALISTS = 3;
/** Bits a second that a server spends on each stream, however slow: file tables and rounded-up parity. */
const STREAM_OVERHEAD = 85_000;
/** Slow streams may add this share to what is sent. Past it, the link's reserve no longer covers them. */
const MOST_OVERHEAD = 0.1;

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;
const geometricMean = (values: readonly number[]): number => Math.exp(mean(values.map(Math.log)));

function groupByOctave(indexes: readonly number[], value: (index: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  const most = indexes.reduce((found, index) => Math.max(found, value(index)), 0);
  for (const index of indexes) {
    const octave = Math.floor(Math.log2(most / value(index)));
    if (!groups.get(octave)?.push(index)) groups.set(octave, [index]);
  }
  return [...groups.values()];
}

/** Pilots every candidate on each class of title. The work grows with the classes, not with the titles. */
export function pilotClasses(
  titles: readonly Title[],
  candidates: readonly Candidate[],
  limits: Limits & { readonly wait: number },
): TitleClass[] {
  const lengthOf = (index: number): number => titles[index].video.length;
  return groupByOctave([...titles.keys()], lengthOf).flatMap((alike) => {
    const length = geometricMean(alike.map(lengthOf));
    const rateOf = (index: number): number =>
      Math.min(
        MOST_REQUESTS_PER_LENGTH,
        Math.max(LEAST_REQUESTS_PER_LENGTH, titles[index].requestRate * length),
      ) / length;
    const broadcasts = new Map<Candidate, Load | undefined>();
    return groupByOctave(alike, rateOf).map((members) => {
      const requestRate = geometricMean(members.map(rateOf));
      const bitsPerSecond = mean(members.map((index) => titles[index].video.bitsPerSecond));
      const video = constantRateVideo(length, bitsPerSecond);
      const request = { video, limits, requestRate, shortestSegment: shortestSegmentOf(video) };
      const span = Math.max(length, 24 / requestRate);
      const loads = new Map<Candidate, Load>();
      const plans = new Map<Candidate, Plan>();
      for (const candidate of candidates) {
        const plan = broadcasts.has(candidate) ? undefined : tryPlan(candidate, request);
        const load = plan ? pilot(plan, requestRate, plan.tune ? length : span) : broadcasts.get(candidate);
        if (plan?.tune) broadcasts.set(candidate, load);
        else if (plan) plans.set(candidate, plan);
        if (load && isWorthSending(load, bitsPerSecond)) loads.set(candidate, load);
      }
      refine(loads, plans, (plan) => pilot(plan, requestRate, 5 * span));
      const bound = ({ video: { length, bitsPerSecond }, requestRate }: Title): number =>
        bitsPerSecond * lowerBoundChannels(length, limits.wait, requestRate);
      const total = members.reduce((sum, index) => sum + bound(titles[index]), 0);
      return {
        members,
        bitsPerSecond,
        weight: total / lowerBoundChannels(length, limits.wait, requestRate),
        loads,
      };
    });
  });
}

function isWorthSending({ meanChannels, meanStreams }: Load, bitsPerSecond: number): boolean {
  return (meanStreams - meanChannels) * STREAM_OVERHEAD <= MOST_OVERHEAD * meanChannels * bitsPerSecond;
}

/**
 * Gives the closest on-demand candidates a longer pilot run. All the first runs had the same requests, and so much the
 * same error. The other candidates' means are therefore scaled by as much as the leader's changed.
 */
function refine(
  loads: Map<Candidate, Load>,
  onDemand: ReadonlyMap<Candidate, Plan>,
  again: (plan: Plan) => Load | undefined,
): void {
  const first = [...loads].filter(([candidate]) => onDemand.has(candidate));
  const finalists = [0, 1].flatMap((spaceParameter) => {
    const costs = first.map(([candidate, load]) => ({
      candidate,
      cost: effectiveChannels(load, spaceParameter),
    }));
    costs.sort((a, b) => a.cost - b.cost);
    return costs.slice(0, FINALISTS).filter(({ cost }) => cost <= CLOSE * costs[0].cost);
  });
  const second = new Map<Candidate, Load | undefined>();
  for (const { candidate } of finalists) {
    const plan = onDemand.get(candidate);
    if (plan && !second.has(candidate)) second.set(candidate, again(plan));
  }
  const leader = finalists.at(0);
  const correction =
    leader && leader.cost > 0 ? (second.get(leader.candidate)?.meanChannels ?? 0) / leader.cost : 0;
  for (const [candidate, load] of first) {
    const better = second.has(candidate)
      ? second.get(candidate)
      : { ...load, meanChannels: load.meanChannels * (correction || 1) };
    if (better) loads.set(candidate, better);
    else loads.delete(candidate);
  }
}
