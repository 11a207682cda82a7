import { InputError, type Limits, type Video } from '@rondocast/model';
import { ChannelLog } from './channel-log.js';
import type { Fault } from './fault.js';
import { checkLink, peakBitRate } from './link.js';
import type { Hearing } from './pieces.js';
import { hearingsOf, videoOf, viewingOf } from './read-schedule.js';
import { type Schedule, VIEWINGS_FORMAT } from './schedule.js';
import { checkServerChannels, checkTransmission, peakChannels } from './server.js';
import { checkViewer, checkViewing, startsLate } from './viewer.js';

/** What {@link verifySchedule} found. */
export interface Verdict {
  /** True when there are no faults. */
  readonly ok: boolean;
  /** The server's faults first, then each viewer's in turn. */
  readonly faults: readonly Fault[];
  /** The number of viewers, refused ones included. */
  readonly viewers: number;
  /** The number of viewers who were refused. A refusal is not a fault. */
  readonly rejected: number;
  /** Viewers who lack some media when it is due. */
  readonly stalls: number;
  /** The most that the server sends at once, in multiples of the play rate. */
  readonly peakChannels: number;
  /** The longest time from a viewer's first request to its start of play, in seconds. */
  readonly maxWait: number;
  /** The most that any viewer receives at once, in multiples of the play rate. */
  readonly maxClientChannels: number;
  /** The most media seconds that any viewer holds and has not yet played. */
  readonly maxClientBuffer: number;
  /** The slowest that any viewer plays, in multiples of normal speed. At most 1. */
  readonly minSpeed: number;
  /** The fastest that any viewer plays. At least 1. */
  readonly maxSpeed: number;
  /** Jumps, and resumes after a pause. */
  readonly jumps: number;
  /** Those that were refused, or started later than the wait. */
  readonly delayedJumps: number;
  /** The longest that one took to start, in seconds. */
  readonly maxJumpWait: number;
}

/** A fault if the titles together ever send more than `link` bits a second. */
function checkSavedLink(schedule: Schedule, videos: readonly Video[], link?: number): Fault | undefined {
  if (link === undefined) return undefined;
  if ((schedule.titles ?? [schedule]).some(({ frames, bitsPerSecond }) => !frames && !bitsPerSecond)) {
    throw new InputError('a link cannot be checked unless the schedule gives "bitsPerSecond" or "frames"');
  }
  const sent = schedule.transmissions.map((transmission) => ({
    transmission,
    video: videos[transmission.title ?? 0],
  }));
  return checkLink(peakBitRate(sent), link);
}

/** Checks every transmission and viewer. Each of `limits` that is given replaces the schedule's own. */
export function verifySchedule(schedule: Schedule, limits: Limits = {}): Verdict {
  const given = Object.entries<number | undefined>({ ...limits }).filter(([, limit]) => limit !== undefined);
  const inForce: Limits = { ...schedule.limits, ...Object.fromEntries(given) };
  const titles = (schedule.titles ?? [schedule]).map((title) => ({
    video: videoOf(title),
    live: title.live ?? false,
    log: new ChannelLog(),
  }));

  const faults: Fault[] = [];
  const sent: Hearing[] = [];
  for (const transmission of schedule.transmissions.toSorted((a, b) => a.start - b.start)) {
    const { video, live, log } = titles[transmission.title ?? 0];
    const fault = checkTransmission(transmission, video, live) ?? log.add(transmission);
    if (fault) faults.push(fault);
    sent.push({ transmission, start: transmission.start, end: transmission.end });
  }
  const busiest = peakChannels(sent);
  const overload = checkServerChannels(busiest, inForce.maxChannels);
  const videos = titles.map(({ video }) => video);
  for (const fault of [overload, checkSavedLink(schedule, videos, inForce.link)])
    if (fault) faults.push(fault);

  const tally = { rejected: 0, stalls: 0, maxWait: 0, maxClientChannels: 0, maxClientBuffer: 0 };
  const playing = { minSpeed: 1, maxSpeed: 1, jumps: 0, delayedJumps: 0, maxJumpWait: 0 };
  for (const [id, viewer] of schedule.viewers.entries()) {
    const { play, arrival } = viewer;
    if (play === null) {
      tally.rejected++;
      continue;
    }
    const { video, live } = titles[viewer.title ?? 0];
    const report =
      schedule.format === VIEWINGS_FORMAT
        ? checkViewing(viewingOf(schedule, id, play), video, inForce)
        : checkViewer({ ...viewer, id, play, hearings: hearingsOf(viewer, schedule) }, video, inForce, live);
    faults.push(...report.faults);
    if (report.stalls) tally.stalls++;
    tally.maxWait = Math.max(tally.maxWait, play - arrival);
    tally.maxClientChannels = Math.max(tally.maxClientChannels, report.channels);
    tally.maxClientBuffer = Math.max(tally.maxClientBuffer, report.buffer);
    playing.minSpeed = Math.min(playing.minSpeed, report.speeds[0]);
    playing.maxSpeed = Math.max(playing.maxSpeed, report.speeds[1]);
    for (const { asked, play: starts } of viewer.jumps ?? []) {
      playing.jumps++;
      if (starts === null || startsLate({ asked, play: starts }, inForce.wait)) playing.delayedJumps++;
      if (starts !== null) playing.maxJumpWait = Math.max(playing.maxJumpWait, starts - asked);
    }
  }
  return {
    ok: faults.length === 0,
    faults,
    viewers: schedule.viewers.length,
    peakChannels: busiest.peak,
    ...tally,
    ...playing,
  };
}
