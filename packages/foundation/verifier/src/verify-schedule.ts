import { constantRateVideo, type Limits, variableRateVideo } from '@rondocast/model';
import { ChannelLog } from './channel-log.js';
import type { Fault } from './fault.js';
import type { Hearing } from './pieces.js';
import type { Schedule, ScheduleViewer } from './schedule.js';
import { checkServerChannels, checkTransmission, peakChannels } from './server.js';
import { checkViewer } from './viewer.js';

export interface Verdict {
  readonly ok: boolean;
  readonly faults: readonly Fault[];
  readonly viewers: number;
  readonly rejected: number;
  /** Viewers who cannot play to the end. */
  readonly stalls: number;
  readonly peakChannels: number;
  readonly maxWait: number;
  readonly maxClientChannels: number;
  readonly maxClientBuffer: number;
}

/** What a viewer of a saved schedule hears: each moment once, and only of its own title. */
export function hearingsOf({ listens, title = 0 }: ScheduleViewer, schedule: Schedule): Hearing[] {
  const hearings: Hearing[] = [];
  for (const listen of listens.toSorted((a, b) => a.transmission - b.transmission || a.start - b.start)) {
    const transmission = schedule.transmissions[listen.transmission];
    const previous = hearings.at(-1);
    const start = Math.max(
      listen.start,
      previous?.transmission === transmission ? previous.end : transmission.start,
    );
    const end = Math.min(listen.end, transmission.end);
    if (end > start && (transmission.title ?? 0) === title) hearings.push({ transmission, start, end });
  }
  return hearings;
}

/** Checks every transmission and viewer. Each of `limits` that is given replaces the schedule's own. */
export function verifySchedule(schedule: Schedule, limits: Limits = {}): Verdict {
  const given = Object.entries<number | undefined>({ ...limits }).filter(([, limit]) => limit !== undefined);
  const inForce: Limits = { ...schedule.limits, ...Object.fromEntries(given) };
  const titles = (schedule.titles ?? [schedule]).map(({ length, frames, live = false }) => ({
    video: frames ? variableRateVideo(frames.bits, frames.fps) : constantRateVideo(length),
    live,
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
  if (overload) faults.push(overload);

  const tally = { rejected: 0, stalls: 0, maxWait: 0, maxClientChannels: 0, maxClientBuffer: 0 };
  for (const [id, viewer] of schedule.viewers.entries()) {
    const { play, arrival } = viewer;
    if (play === null) {
      tally.rejected++;
      continue;
    }
    const { video, live } = titles[viewer.title ?? 0];
    const report = checkViewer(
      { ...viewer, id, play, hearings: hearingsOf(viewer, schedule) },
      video,
      inForce,
      live,
    );
    faults.push(...report.faults);
    if (report.stalls) tally.stalls++;
    tally.maxWait = Math.max(tally.maxWait, play - arrival);
    tally.maxClientChannels = Math.max(tally.maxClientChannels, report.channels);
    tally.maxClientBuffer = Math.max(tally.maxClientBuffer, report.buffer);
  }
  return {
    ok: faults.length === 0,
    faults,
    viewers: schedule.viewers.length,
    peakChannels: busiest.peak,
    ...tally,
  };
}
