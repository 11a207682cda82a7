import {
  ASSUMED_WAIT,
  constantRateVideo,
  createPlan,
  NO_OUTPUT,
  type Plan,
  type Protocol,
  type Transmission,
} from '@rondocast/model';
import { simulate } from '@rondocast/simulator';
import type { CompareRequest } from './compare.js';
import { steadyDemand } from './steady-demand.js';
import { isUnfit, unfitReason } from './unfit.js';

/** What `rateCurve` runs a protocol on. It makes its own Poisson requests at each rate. */
export interface RateCurveRequest extends Pick<
  CompareRequest,
  'video' | 'limits' | 'shortestSegment' | 'live' | 'seed' | 'actualVideos'
> {
  /** Requests a second, rising. Default: seven round rates, from about 1 to 1,000 requests a length of the video. */
  readonly rates?: readonly number[];
}

/** One protocol's mean bandwidth at several request rates. */
export interface RateCurve {
  /** The protocol's name. */
  readonly protocol: string;
  /** Rates at which the protocol does not fit the limits, or refuses a request, are left out. */
  readonly points: readonly { readonly requestRate: number; readonly meanChannels: number }[];
}

/** A curve is many runs of one protocol, so each verifies only a small sample. */
const VERIFY_EFFORT = 10_000;

function usualRates(length: number): number[] {
  const scale = 10 ** Math.round(Math.log10(3600 / length));
  return [1, 3, 10, 30, 100, 300, 1000].map((perHour) => (perHour * scale) / 3600);
}

/**
 * The plan with a constant-rate video in place of its own, because measuring frame sizes takes most of a run's time.
 * That changes no count of channels unless the plan paces by bits, which is found by trying one request.
 */
function withoutFrames(plan: Plan): Plan {
  const { length, bitsPerSecond } = plan.setting.video;
  const sent: Transmission[] = [];
  const scheduler = plan.createScheduler({ ...NO_OUTPUT, send: (one) => sent.push(one) });
  scheduler.request({ viewer: 0, title: 0, time: 0 });
  scheduler.advance(length);
  if (sent.some(({ constantBitRate }) => constantBitRate)) return plan;
  return { ...plan, setting: { ...plan.setting, video: constantRateVideo(length, bitsPerSecond) } };
}

/** One protocol's bandwidth against request rate. Each point is what `compare` gives for `steadyDemand` at that rate. */
export function rateCurve(protocol: Protocol, request: RateCurveRequest): RateCurve {
  const { video, shortestSegment, live, seed, actualVideos, rates = usualRates(video.length) } = request;
  const limits = { ...request.limits, wait: request.limits?.wait ?? ASSUMED_WAIT };
  const planFor = (requestRate: number): Plan | undefined => {
    try {
      const plan = createPlan(protocol, { video, limits, shortestSegment, requestRate });
      // A link is checked against the busiest second, which only the real frames show.
      return limits.link === undefined ? withoutFrames(plan) : plan;
    } catch (error) {
      if (isUnfit(error)) return undefined;
      throw error;
    }
  };
  // A broadcast can take seconds to design. If it is the same at both ends of the range, it serves for every rate.
  const ends = new Map(
    [...new Set([...rates.slice(0, 1), ...rates.slice(-1)])].map((rate) => [rate, planFor(rate)]),
  );
  const [low, high] = [...ends.values()];
  const fixed =
    low?.tune && high?.tune && JSON.stringify(low.options) === JSON.stringify(high.options) ? low : undefined;

  const points = rates.flatMap((requestRate) => {
    const plan = fixed ?? ends.get(requestRate) ?? planFor(requestRate);
    if (!plan) return [];
    const demand = steadyDemand(video, { rate: requestRate, seed, wait: limits.wait, live });
    const result = simulate(plan, demand, { seed, actualVideos, verifyEffort: VERIFY_EFFORT });
    if (result.faults.length > 0 || unfitReason(result, limits)) return [];
    return [{ requestRate, meanChannels: result.meanChannels }];
  });
  return { protocol: protocol.name, points };
}
