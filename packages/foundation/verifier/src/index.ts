/**
 * Proves from transmissions and listens alone that each viewer has every part of the video in time and within
 * its limits, or names the viewer, the position and the cause. It knows no protocol.
 *
 * ```ts
 * import { parseSchedule, verifySchedule } from '@rondocast/verifier';
 *
 * const { ok, faults } = verifySchedule(parseSchedule(JSON.parse(text)), { clientChannels: 2 });
 * ```
 *
 * @packageDocumentation
 */
export { ChannelLog } from './channel-log.js';
export type { Fault, FaultKind } from './fault.js';
export { checkLink } from './link.js';
export { parseSchedule } from './parse-schedule.js';
export type { Hearing } from './pieces.js';
export type { Stretch } from './playback.js';
export {
  type Schedule,
  SCHEDULE_FORMAT,
  type ScheduleJump,
  type ScheduleListen,
  scheduleText,
  type ScheduleTitle,
  type ScheduleTransmission,
  type ScheduleViewer,
  VIEWINGS_FORMAT,
} from './schedule.js';
export { checkServerChannels, checkTransmission, peakChannels } from './server.js';
export { type Verdict, verifySchedule } from './verify-schedule.js';
export { checkViewer, checkViewing, startsLate, type Viewer, type ViewerReport } from './viewer.js';
export { type BufferLevel, viewerBuffer } from './viewer-buffer.js';
export type { Viewing } from './viewing.js';
