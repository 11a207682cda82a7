/**
 * The vocabulary of Rondocast, and the contract that every protocol follows.
 *
 * ```ts
 * import { constantRateVideo, createPlan } from '@rondocast/model';
 * import { cbhd } from '@rondocast/protocol-cbhd';
 *
 * const plan = createPlan(cbhd, { video: constantRateVideo(7200), limits: { wait: 60 } });
 * const scheduler = plan.createScheduler({ send: console.log, admit() {}, retune() {}, refuse() {} });
 * scheduler.request({ viewer: 0, title: 0, time: 12 });
 * scheduler.advance(120);
 * ```
 *
 * Times and media positions are in seconds, sizes in bits, and channels in multiples of the play rate.
 *
 * @packageDocumentation
 */
export { type Baseline, baselines } from './baselines.js';
export { hindsightLowerBound, lowerBoundChannels } from './bounds.js';
export { broadcastScheduler, carousel } from './broadcast.js';
export { ChannelPool } from './channel-pool.js';
export { type Action, type Arrival, type Demand, demandAt } from './demand.js';
export {
  InputError,
  type InputErrorCode,
  type InputLocation,
  tooManySegments,
  UnfitError,
  unlessUnfit,
} from './errors.js';
export { flagOf } from './flag-of.js';
export { formatBitRate, formatBits, formatChannels, formatDuration, formatRequestRate } from './format.js';
export { INPUT_LIMITS } from './input-limits.js';
export { ASSUMED_WAIT, brokenLimit, type Limits, requiredWait } from './limits.js';
export { type Option, option, type OptionKind, type OptionSchema, parseOptions } from './options.js';
export { createPlan, type Plan, type PlanRequest } from './plan.js';
export {
  type Design,
  defineProtocol,
  type Json,
  MOST_PATTERN_ENTRIES,
  type Protocol,
  type Setting,
} from './protocol.js';
export {
  ALL_CHANNELS,
  finishTime,
  type Listen,
  playTime,
  type Reception,
  type SpeedChange,
  stretchStop,
} from './reception.js';
export {
  type MediaRange,
  NO_OUTPUT,
  type Output,
  type Refusal,
  type Request,
  type Scheduler,
  type ViewerEvent,
} from './scheduler.js';
export { asOnlyTitle, combineSchedulers } from './schedulers.js';
export { combinePlans, createService, type Service } from './service.js';
export { type AskedStretch, stretchesOf } from './stretches.js';
export { slotOf, TIME_TOLERANCE } from './time.js';
export { positionAt, speedOf, type Transmission } from './transmission.js';
export {
  parseBitRate,
  parseCount,
  parseDuration,
  parseNumber,
  parseRequestRate,
  parseSize,
} from './units.js';
export {
  bitsBefore,
  constantRateVideo,
  firstFrames,
  type Frames,
  positionAtBits,
  variableRateVideo,
  type Video,
} from './video.js';
