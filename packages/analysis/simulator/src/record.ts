import {
  type Demand,
  finishTime,
  InputError,
  type Plan,
  positionAt,
  type Reception,
  type Request,
  type Service,
  TIME_TOLERANCE,
  type Transmission,
} from '@rondocast/model';
import { type Schedule, SCHEDULE_FORMAT, type ScheduleTitle, type ScheduleViewer } from '@rondocast/verifier';
import { run, type RunOptions, type Title, titlesOf } from './run.js';

/** With more rows than this, the saved file would be too large to read back. */
const MOST_ROWS = 5_000_000;

/**
 * The whole schedule of a run, ready to be saved, drawn or given to `verifySchedule`. Unlike `simulate`, it
 * holds everything in memory. Throws if the scheduler sends what no server could.
 */
export function recordSchedule(target: Plan | Service, demand: Demand, options: RunOptions = {}): Schedule {
  const { service, titles } = titlesOf(target, options);
  const several = titles.length > 1;
  const issued: { transmission: Transmission; title: number }[] = [];
  const answers: { request: Request; reception?: Reception }[] = [];
  let rows = 0;
  const grow = (count: number): void => {
    rows += count;
    if (rows > MOST_ROWS) {
      throw new InputError(
        'the schedule is past the limit of 5 million transmissions and listens: shorten the run',
      );
    }
  };
  const end = run(
    { service, titles },
    demand,
    {
      sent: (transmission, title) => (grow(1), void issued.push({ transmission, title })),
      answered: (request, reception) => (grow(1), void (answers[request.viewer] = { request, reception })),
      retuned: (viewer, reception) => void (answers[viewer].reception = reception),
      reached: () => undefined,
      nextStop: () => Infinity,
      fault({ message }) {
        throw new Error(`${titles[0].plan.protocol.name} is at fault: ${message}`);
      },
    },
    options,
  );

  const sent = issued
    .filter(({ transmission: { start, end: stop } }) => start < end - TIME_TOLERANCE && stop > start)
    .sort(
      (a, b) =>
        a.transmission.start - b.transmission.start || a.transmission.channel - b.transmission.channel,
    );
  const indices = new Map(sent.map(({ transmission }, index) => [transmission, index]));
  const viewers = answers.map(({ request, reception }): ScheduleViewer => {
    const head = { ...(several && { title: request.title }), arrival: request.time };
    if (!reception) return { ...head, play: null, listens: [] };
    const { video, log } = titles[request.title];
    const listens = log.heard(reception.listens, finishTime(reception, video)).flatMap((hearing) => {
      const transmission = indices.get(hearing.transmission);
      return transmission === undefined ? [] : [{ transmission, start: hearing.start, end: hearing.end }];
    });
    grow(listens.length);
    listens.sort((a, b) => a.start - b.start);
    const { play, from, speeds } = reception;
    return { ...head, play, ...(from ? { from } : {}), ...(speeds?.length ? { speeds } : {}), listens };
  });
  const transmissions = sent.map(({ transmission, title }) => {
    const { channel, start, from, constantBitRate } = transmission;
    const stop = transmission.end > end + TIME_TOLERANCE ? end : transmission.end;
    const to = positionAt(transmission, titles[title].video, stop);
    return {
      ...(several && { title }),
      channel,
      start,
      end: stop,
      from,
      to,
      ...(constantBitRate && { constantBitRate }),
    };
  });
  const needFrames = new Set(
    sent.filter(({ transmission }) => transmission.constantBitRate).map(({ title }) => title),
  );
  const described = titles.map((title, index) => describe(title, needFrames.has(index)));
  return {
    format: SCHEDULE_FORMAT,
    protocol: [...new Set(titles.map(({ plan }) => plan.protocol.name))].join('+'),
    ...(several ? { length: described[0].length, titles: described } : described[0]),
    limits: several ? { maxChannels: service.maxChannels } : titles[0].plan.setting.limits,
    transmissions,
    viewers,
  };
}

function describe({ video: { length, frames }, live }: Title, withFrames: boolean): ScheduleTitle {
  return {
    length,
    ...(live && { live }),
    ...(withFrames && frames && { frames: { fps: frames.fps, bits: Array.from(frames.bits) } }),
  };
}
