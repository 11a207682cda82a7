/**
 * Demand for video: generated from a seed, or read from a request log.
 *
 * ```ts
 * import { poissonDemand } from '@rondocast/workload';
 *
 * const demand = poissonDemand({ rate: 60 / 3600, duration: 600, seed: 1 });
 * for (const { time } of demand.arrivals) console.log(time);
 * ```
 *
 * Times are in seconds, and rates in requests a second.
 *
 * @packageDocumentation
 */
export { decayingDemand, type DecayingOptions } from './decaying.js';
export { type Habits, type HabitsOptions, withHabits } from './habits.js';
export { logCatalogDemand, type LogDemand, logDemand, missingTitleNotice } from './log/log-demand.js';
export { matchLogToVideos } from './log/match-videos.js';
export type { LogFormat } from './log/find-requests.js';
export { type LogOptions, readRequestLog, type RequestLog } from './log/read-request-log.js';
export type { LogTitle } from './log/request-list.js';
export type { LogViewings } from './log/viewing/viewing-list.js';
export { poissonDemand, type PoissonOptions } from './poisson.js';
export { dailyCurve, type RateCurve, varyingDemand, type VaryingOptions } from './varying.js';
export { zipfDemand, type ZipfOptions, zipfShares } from './zipf.js';
