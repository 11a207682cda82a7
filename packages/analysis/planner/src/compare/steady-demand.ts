import { ASSUMED_WAIT, type Demand, type Video } from '@rondocast/model';
import { poissonDemand } from '@rondocast/workload';

/** The requests that `steadyDemand` makes. */
export interface SteadyDemandOptions {
  /** Requests a second. Default 60 an hour. */
  readonly rate?: number;
  /** Seconds. By default long enough for a useful interval, and for a live event its length. */
  readonly duration?: number;
  /** Chooses the requests. Default 1. */
  readonly seed?: number;
  /** The seconds of wait that protocols will be held to, which lengthen the warm-up. Default 60. */
  readonly wait?: number;
  /** The video is a live event, so by default requests arrive only while it lasts. Default false. */
  readonly live?: boolean;
}

const ENOUGH_REQUESTS = 700;

/** Poisson requests for `video`, with the defaults that the command line and the web app share. */
export function steadyDemand(video: Video, options: SteadyDemandOptions = {}): Demand {
  const { rate = 60 / 3600, seed = 1, wait = ASSUMED_WAIT, live = false } = options;
  const warmUp = video.length + wait;
  const useful = Math.max(11 * warmUp, Math.min(ENOUGH_REQUESTS / rate, 100 * warmUp));
  const unit = useful > 3600 ? 3600 : 60;
  const duration = options.duration ?? (live ? video.length : Math.ceil(useful / unit) * unit);
  return poissonDemand({ rate, duration, seed });
}
