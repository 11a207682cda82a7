import { type Demand, InputError, type Plan, type Service, type Transmission } from '@rondocast/model';
import {
  type Schedule,
  SCHEDULE_FORMAT,
  type ScheduleJump,
  type ScheduleTitle,
  type ScheduleViewer,
  type Stretch,
  VIEWINGS_FORMAT,
} from '@rondocast/verifier';
import { type Observer, run, type RunOptions } from './run.js';
import { protocolOf, type Title, titlesOf } from './titles.js';
import { byStart, cutAt, failOn, goesOut, type Issued } from './transmissions.js';
import type { Viewing } from './viewing.js';

/** With more rows than this, the saved file would be too large to read back. */
const MOST_ROWS = 5_000_000;

/**
 * The whole schedule of a run, ready to be saved, drawn or given to `verifySchedule`. Unlike `simulate`, it
 * holds everything in memory. Throws if the scheduler sends what no server could.
 */
export function recordSchedule(target: Plan | Service, demand: Demand, options: RunOptions = {}): Schedule {
  const served = titlesOf(target, options.actualVideos);
  const { service, titles } = served;
  const several = titles.length > 1;
  const issued: Issued[] = [];
  const viewings: Viewing[] = [];
  let rows = 0;
  const grow = (count: number): void => {
    rows += count;
    if (rows > MOST_ROWS) {
      throw new InputError(
        'the schedule is past the limit of 5 million transmissions and listens: shorten the run',
      );
    }
  };
  const observer: Observer = {
    sent: (transmission, title) => (grow(1), void issued.push({ transmission, title })),
    answered: (viewing) => (grow(1), void (viewings[viewing.id] = viewing)),
    retuned: (viewer, reception) => viewings[viewer].retune(reception),
    nextStop: () => Infinity,
    fault: (fault) => failOn(fault, titles),
  };
  let end = 0;
  for (const time of run(served, demand, observer, options)) end = time;

  const sent = issued.filter(({ transmission }) => goesOut(transmission, end)).sort(byStart);
  const indices = new Map(sent.map(({ transmission }, index) => [transmission, index]));
  const viewers = viewings.map((viewing): ScheduleViewer => {
    const viewer = describeViewing(viewing, indices);
    grow(viewer.listens.length);
    return several ? { title: viewing.arrival.title, ...viewer } : viewer;
  });
  const transmissions = sent.map(({ transmission, title }) => ({
    ...(several && { title }),
    ...cutAt(transmission, titles[title].video, end),
  }));
  const limits = several
    ? { maxChannels: service.maxChannels, link: service.link }
    : titles[0].plan.setting.limits;
  const pacedByBits = new Set(
    sent.filter(({ transmission }) => transmission.constantBitRate).map(({ title }) => title),
  );
  const onLink = limits.link !== undefined;
  const described = titles.map((title, index) => describeTitle(title, onLink, pacedByBits.has(index)));
  return {
    format: demand.realViewers ? VIEWINGS_FORMAT : SCHEDULE_FORMAT,
    protocol: protocolOf(titles),
    ...(several ? { length: described[0].length, titles: described } : described[0]),
    limits,
    transmissions,
    viewers,
  };
}

function describeStretch({ stop, speeds }: Stretch): Pick<ScheduleJump, 'stop' | 'speeds'> {
  return { ...(stop !== undefined && { stop }), ...(speeds?.length ? { speeds } : {}) };
}

function describeViewing(viewing: Viewing, indices: ReadonlyMap<Transmission, number>): ScheduleViewer {
  const { time: arrival } = viewing.arrival;
  const first = viewing.stretch(0);
  if (!first) return { arrival, play: null, listens: [] };
  const listens = viewing.hearings().flatMap(({ transmission: heard, start, end }) => {
    const transmission = indices.get(heard);
    return transmission === undefined ? [] : [{ transmission, start, end }];
  });
  const jumps = viewing.asks.slice(1).map(({ asked, from }, index): ScheduleJump => {
    const stretch = viewing.stretch(index + 1);
    if (!stretch) return { asked, play: null, from };
    return { asked, play: stretch.play, from: stretch.from ?? from, ...describeStretch(stretch) };
  });
  return {
    arrival,
    play: first.play,
    ...(first.from ? { from: first.from } : {}),
    ...describeStretch(first),
    ...(jumps.length > 0 && { jumps }),
    listens: listens.sort((a, b) => a.start - b.start),
  };
}

function describeTitle({ video, live }: Title, onLink: boolean, pacedByBits: boolean): ScheduleTitle {
  const { length, bitsPerSecond, frames } = video;
  return {
    length,
    ...(live && { live }),
    ...(onLink && !frames && { bitsPerSecond }),
    ...((onLink || pacedByBits) && frames && { frames: { fps: frames.fps, bits: Array.from(frames.bits) } }),
  };
}
