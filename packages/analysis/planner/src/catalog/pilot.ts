import { createRandom } from '@rondocast/core';
import { NO_OUTPUT, type Output, type Plan, speedOf } from '@rondocast/model';

/** What one plan sends in a short run. */
export interface Load {
  readonly meanChannels: number;
  /** The mean number of streams on the air, however slow. */
  readonly meanStreams: number;
  /** The share of the time that it spends at each bandwidth, in channels. */
  readonly levels: ReadonlyMap<number, number>;
}

/**
 * How many times the bandwidth is sampled. It is a prime, so that the samples do not fall in step with a protocol's
 * slots.
 */
const INSTANTS = 1021;

/**
 * Request times for a pilot run. They are uniform, as Poisson requests are, but their number in the warm-up and in the
 * span is fixed at its mean. That removes most of the variance of so short a run.
 */
export function pilotRequests(requestRate: number, warmUp: number, span: number): Float64Array {
  const random = createRandom(1);
  const within = (start: number, seconds: number): number[] =>
    Array.from({ length: Math.round(requestRate * seconds) }, () => start + seconds * random.uniform());
  return Float64Array.from([...within(0, warmUp), ...within(warmUp, span)]).sort();
}

/**
 * Drives a scheduler through Poisson requests and tallies what it sends for `span` seconds after the warm-up.
 * It verifies nobody, which makes it many times quicker than a simulation. Gives nothing if a request is refused.
 */
export function pilot(plan: Plan, requestRate: number, span: number): Load | undefined {
  const { video, limits } = plan.setting;
  const from = video.length + (limits.wait ?? 0);
  const to = from + span;
  const changes = new Float64Array(INSTANTS + 1);
  const instantAfter = (time: number): number => Math.ceil(((time - from) / span) * INSTANTS - 0.5);
  let [mediaSeconds, streamSeconds, refused] = [0, 0, 0];
  const output: Output = {
    ...NO_OUTPUT,
    send(transmission) {
      const start = Math.max(from, transmission.start);
      const end = Math.min(to, transmission.end);
      if (end <= start) return;
      const speed = speedOf(transmission);
      mediaSeconds += speed * (end - start);
      streamSeconds += end - start;
      changes[instantAfter(start)] += speed;
      changes[instantAfter(end)] -= speed;
    },
    refuse: () => void refused++,
  };
  const scheduler = plan.createScheduler(output);
  let viewer = 0;
  for (const time of plan.tune ? [] : pilotRequests(requestRate, from, span)) {
    scheduler.advance(time);
    scheduler.request({ viewer: viewer++, title: 0, time });
  }
  scheduler.advance(to);
  if (refused > 0) return undefined;

  const levels = new Map<number, number>();
  for (let instant = 0, channels = 0; instant < INSTANTS; instant++) {
    channels += changes[instant];
    const level = Math.round(channels * 100) / 100;
    levels.set(level, (levels.get(level) ?? 0) + 1 / INSTANTS);
  }
  return { meanChannels: mediaSeconds / span, meanStreams: streamSeconds / span, levels };
}

/**
 * Kelly's effective bandwidth of a load, in channels. It is the mean when `spaceParameter` is 0, and rises to the peak
 * as that grows. The effective bandwidths of independent titles add up, so each title's protocol can be chosen alone
 * and the total still has the lowest peak.
 */
export function effectiveChannels({ meanChannels, levels }: Load, spaceParameter: number): number {
  if (spaceParameter === 0) return meanChannels;
  let [peak, sampledMean, sum] = [0, 0, 0];
  for (const [level, share] of levels) {
    peak = Math.max(peak, level);
    sampledMean += level * share;
  }
  for (const [level, share] of levels) sum += share * Math.exp(spaceParameter * (level - peak));
  // The sampled mean is replaced by the exact one, or sampling noise would decide between close rivals.
  return meanChannels - sampledMean + peak + Math.log(sum) / spaceParameter;
}
