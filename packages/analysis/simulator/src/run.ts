import {
  combinePlans,
  type Demand,
  finishTime,
  InputError,
  type Output,
  type Plan,
  type Reception,
  type Request,
  type Service,
  TIME_TOLERANCE,
  type Transmission,
  type Video,
} from '@rondocast/model';
import { ChannelLog, checkTransmission, type Fault } from '@rondocast/verifier';

export interface RunOptions {
  /** For live protocols: each title's event as it turns out, which may be shorter or longer than forecast. */
  readonly actualVideos?: readonly Video[];
  /** Seconds between calls to `advance`. Default a quarter of the video. It changes no result. */
  readonly advanceStep?: number;
  /** Called now and then with the share of the run that is done, from 0 to 1. */
  onProgress?(done: number): void;
}

export interface Title {
  readonly plan: Plan;
  readonly video: Video;
  readonly live: boolean;
  readonly log: ChannelLog;
}

/** Is told what happens in a run. Transmissions reach it only once they are known to be possible. */
export interface Observer {
  sent(transmission: Transmission, title: number): void;
  /** `reception` is absent for a refusal. */
  answered(request: Request, reception?: Reception): void;
  retuned(viewer: number, reception: Reception): void;
  /** Everything before `time` has been told. */
  reached(time: number): void;
  /** The next time after the last one reached at which the run must stop. */
  nextStop(): number;
  fault(fault: Fault): void;
}

/** A queue that answers nobody for this many video lengths, and sends nothing, never will. */
const PATIENCE = 4;

export function titlesOf(target: Plan | Service, options: RunOptions): { service: Service; titles: Title[] } {
  const service = 'plans' in target ? target : combinePlans([target]);
  const titles = service.plans.map((plan, title) => {
    const live = plan.protocol.live ?? false;
    const video = (live && options.actualVideos?.[title]) || plan.setting.video;
    return { plan, video, live, log: new ChannelLog() };
  });
  return { service, titles };
}

/** Drives a scheduler through `demand` until the last viewer has finished. Returns that time. */
export function run(
  { service, titles }: { service: Service; titles: readonly Title[] },
  demand: Demand,
  observer: Observer,
  options: RunOptions,
): number {
  const lengths = titles.map(({ video }) => video.length);
  const longest = lengths.reduce((a, b) => Math.max(a, b));
  const step = options.advanceStep ?? lengths.reduce((a, b) => a + b) / lengths.length / 4;
  if (!(step > 0)) throw new InputError(`advanceStep must be above 0, not ${step}`);
  const waiting = new Map<number, Request>();
  let now = 0;
  let end = demand.duration;
  let lastDue = 0;

  const breach = (message: string): void => observer.fault({ kind: 'contract', message, time: now });
  const outputs = titles.map(({ video, live, log }, title): Output => {
    const answer = (viewer: number, reception?: Reception): void => {
      const request = waiting.get(viewer);
      if (request?.title !== title) return breach(`Viewer ${viewer} was answered twice, or without asking.`);
      waiting.delete(viewer);
      if (reception && !watchable(viewer, reception)) return;
      observer.answered(request, reception);
    };
    const watchable = (viewer: number, reception: Reception): boolean => {
      const finish = finishTime(reception, video);
      if (Number.isFinite(finish)) end = Math.max(end, finish);
      else breach(`Viewer ${viewer} never finishes playing.`);
      return Number.isFinite(finish);
    };
    return {
      send(transmission) {
        const fault = checkTransmission(transmission, video, live) ?? log.add(transmission);
        if (fault) return observer.fault(fault);
        if (transmission.start < now - TIME_TOLERANCE) {
          breach(`A transmission at ${transmission.start} s was issued after the clock reached ${now} s.`);
        }
        observer.sent(transmission, title);
      },
      admit: answer,
      refuse: (viewer) => answer(viewer),
      retune(viewer, reception) {
        if (waiting.has(viewer)) breach(`Viewer ${viewer} was retuned before it was admitted.`);
        else if (watchable(viewer, reception)) observer.retuned(viewer, reception);
      },
    };
  });
  const scheduler = service.createScheduler(outputs);

  const endings = titles
    .flatMap(({ video, live }, title) => (live ? [{ time: video.length, title }] : []))
    .sort((a, b) => b.time - a.time);
  const nextStop = (): number => Math.min(now + step, observer.nextStop(), endings.at(-1)?.time ?? Infinity);
  const advance = (time: number): void => {
    // The end comes first, so that a scheduler never commits to media beyond it.
    for (let last = endings.at(-1); last && last.time <= time; last = endings.at(-1)) {
      scheduler.endEvent?.(last.time, last.title);
      endings.pop();
    }
    scheduler.advance(time);
    now = time;
    observer.reached(time);
    options.onProgress?.(Math.min(1, time / (demand.duration + longest)));
  };

  let viewer = 0;
  let latest = 0;
  for (const { time, title } of demand.arrivals) {
    if (!(time >= latest && time < Infinity)) {
      throw new InputError(`request ${viewer + 1} is at ${time} s: times must be in order, from 0`);
    }
    if (!titles[title])
      throw new InputError(`request ${viewer + 1} is for title ${title}, which is not served`);
    for (let stop = nextStop(); stop <= time; stop = nextStop()) advance(stop);
    latest = time;
    lastDue = Math.max(lastDue, time + (titles[title].plan.setting.limits.wait ?? 0));
    const request = { viewer: viewer++, title, time };
    waiting.set(request.viewer, request);
    scheduler.request(request);
  }
  const promised = titles.reduce((most, { plan }) => Math.max(most, plan.guarantees.wait ?? 0), 0);
  const patience = promised + PATIENCE * longest;
  while (waiting.size > 0 && now < Math.max(end, lastDue) + patience) advance(nextStop());
  if (waiting.size > 0) breach(`${waiting.size} requests were never answered.`);
  // Every protocol that keeps to the same wait is measured over the same span.
  if (viewer > 0) end = Math.max(end, lastDue + lengths.reduce((a, b) => Math.min(a, b)));
  while (now < end) advance(Math.min(nextStop(), end));
  return now;
}
