import { ChannelPool, type Demand, NO_OUTPUT, type Plan } from '@rondocast/model';
import { createAdaptor, type SwabOptions } from './adaptor.js';
import { ParsimoniousBroadcast } from './parsimonious.js';

/** The state of SWAB's adaptor at one update. */
export interface AdaptationPoint {
  /** The clock time of the update, in seconds. */
  readonly time: number;
  /** The estimate, in requests a second. */
  readonly requestRate: number;
  /** The K of the cluster that holds `time`. */
  readonly channels: number;
}

/** What a SWAB plan estimates and chooses for `title` of `demand`, at each update of the estimate (Figure 10). */
export function adaptationHistory(plan: Plan<SwabOptions>, demand: Demand, title = 0): AdaptationPoint[] {
  const adaptor = createAdaptor(plan.setting, plan.options);
  const { estimator, modeAt } = adaptor.start();
  const broadcast = new ParsimoniousBroadcast(NO_OUTPUT, new ChannelPool(), modeAt);
  const points: AdaptationPoint[] = [];
  const sampleUntil = (until: number): void => {
    const { updateInterval } = adaptor.options;
    for (let time = points.length * updateInterval; time <= until; time = points.length * updateInterval) {
      const { channels } = broadcast.clusterAt(time).layout;
      points.push({ time, channels, requestRate: estimator.rateAt(time) });
    }
  };
  for (const arrival of demand.arrivals) {
    if (arrival.title !== title) continue;
    sampleUntil(arrival.time);
    estimator.count(arrival.time);
  }
  sampleUntil(demand.duration);
  return points;
}
