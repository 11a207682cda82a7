import { drive, Timetable } from '@rondocast/driver';
import { LiveTitle, type Title } from '@rondocast/library';
import { combinePlans, type Output, type Plan, type Reception, type Scheduler } from '@rondocast/model';
import { groupOf, LEAD_SECONDS, type Session } from '@rondocast/wire';
import type { Context } from '../context.js';
import { wireRate } from '../link/coding.js';
import type { Meter } from '../link/meter.js';
import type { Emitter } from '../sender/emitter.js';
import { Cutter } from './cutter.js';
import { Reservation, type TitleTime } from './reservation.js';
import { Viewer } from './viewer.js';

/** Objects are read from disk this long before they are due. */
const PREPARE_SECONDS = 0.4;
/** No request changes a broadcast that is always on, so the sender gets this much more of it, against a busy server. */
const ALWAYS_ON_AHEAD_SECONDS = 2;
/** Most viewers leave early, so a full link has room again long before its bookings say so. */
export const RETRY_SECONDS = 10;
const LONGEST_RETRY_SECONDS = 600;

/** The parts of a served title that its broadcast works with. */
export interface Source {
  readonly title: Title;
  readonly plan: Plan;
  readonly session: Session;
  readonly meter: Meter;
  readonly emitter: Emitter;
}

/** A protocol at work. An idle title drops it, and the next request starts a new one at time 0. */
interface Run {
  /** The server's time at the title's time 0. */
  readonly epoch: number;
  readonly scheduler: Required<Scheduler>;
  /** Absent for a title that is sent whether or not anyone has asked. */
  readonly timetable: Timetable | undefined;
  readonly cutter: Cutter;
  horizon: number;
  hasEnded: boolean;
}

/** One title's schedule on the air: it drives the protocol a little ahead of the clock, and sends what that decides. */
export class Broadcast implements Source {
  readonly title: Title;
  readonly plan: Plan;
  readonly session: Session;
  readonly meter: Meter;
  readonly emitter: Emitter;
  readonly viewers = new Map<number, Viewer>();
  /** It is periodic, and gateways on a one-way link may be listening. */
  readonly isAlwaysOn: boolean;
  readonly #context: Context;
  /** Present on a capped link, unless the title is always on and has its rate for good. */
  readonly #reservation: Reservation | undefined;
  readonly #stop = new AbortController();
  #run: Run | undefined;
  #requests = 0;
  #knownParts: number;
  #isOverbooked = false;

  constructor({ title, plan, session, meter, emitter }: Source, context: Context) {
    this.title = title;
    this.plan = plan;
    this.session = session;
    this.meter = meter;
    this.emitter = emitter;
    this.isAlwaysOn = plan.tune !== undefined && context.oneWay && !title.heading.live;
    this.#context = context;
    this.#knownParts = title.layout.parts.length;
    if (!context.budget.isCapped || this.isAlwaysOn) return;
    this.#reservation = new Reservation(context.budget, plan, () =>
      wireRate(context.coding, title.layout.peakBitsPerSecond),
    );
  }

  /** Whether `tick` has anything to do. */
  get isActive(): boolean {
    return this.viewers.size > 0 || this.isAlwaysOn || this.title.heading.live;
  }

  /** The title's clock, in seconds. */
  now(): number {
    return this.#context.clock.now() - this.#running().epoch;
  }

  request(): Viewer {
    const { scheduler, horizon } = this.#advance();
    // The scheduler of a broadcast that is always on runs far ahead, and its plan can answer for any time.
    const time = this.isAlwaysOn ? Math.max(0, this.now() + LEAD_SECONDS) : horizon;
    const reception = this.isAlwaysOn ? this.plan.tune?.(time) : undefined;
    const viewer = new Viewer(this.#requests++, time, this.#context.clock.now());
    this.viewers.set(viewer.number, viewer);
    this.meter.add('requests', 1);
    if (reception) viewer.tune(reception);
    else scheduler.request({ viewer: viewer.number, title: 0, time });
    return viewer;
  }

  dismiss(viewer: Viewer, complete: boolean): void {
    if (!this.viewers.has(viewer.number)) return;
    this.accrue(viewer, complete);
    this.viewers.delete(viewer.number);
    viewer.wake?.();
    if (this.isAlwaysOn) return;
    const { scheduler, timetable, horizon } = this.#running();
    timetable?.dismiss(viewer.number, horizon);
    scheduler.leave({ viewer: viewer.number, title: 0, time: horizon });
    this.#isOverbooked = true;
    if (this.isActive) return;
    this.rebook();
    this.#run = undefined;
  }

  /** For a gateway that does not say what its players fetch, counts what a stream of its own would have sent. */
  accrue(viewer: Viewer, complete = false): void {
    if (!viewer.reception || viewer.reportsFetches !== false) return;
    const { layout } = this.title;
    const { play, from = 0 } = viewer.reception;
    this.credit(
      viewer,
      layout.offsetAt(complete ? Infinity : from + this.now() - play) - layout.offsetAt(from),
    );
  }

  /** The viewer's players have now fetched `bytes` in all. */
  credit(viewer: Viewer, bytes: number): void {
    const more = Math.max(0, bytes - viewer.unicastBytes);
    viewer.unicastBytes += more;
    this.meter.add('unicastBytes', more);
  }

  /**
   * Hands the sender what is due soon, and `extraSeconds` more. A request that comes within those waits until they
   * are over, unless the title is always on. Resolves when the sender has it all.
   */
  tick(extraSeconds = 0): Promise<unknown> {
    const ahead = this.title.heading.live
      ? 0
      : extraSeconds + (this.isAlwaysOn ? ALWAYS_ON_AHEAD_SECONDS : 0);
    const { cutter, epoch } = this.#advance(ahead);
    const handing: Promise<void>[] = [];
    for (const cut of cutter.take(this.now() + PREPARE_SECONDS + ahead)) {
      if (this.#reservation?.covers(cut) === false) continue;
      const { channel, start, end, from, to } = cut;
      const group = groupOf(this.session, channel);
      handing.push(this.emitter.emitOnTime({ group, start: start + epoch, end: end + epoch, from, to }));
    }
    this.#tellOfNewParts();
    return Promise.all(handing);
  }

  /** Gives back what viewers who have gone had reserved, and extends the reservation of a live event. */
  rebook(): void {
    if (!this.#run || !(this.#isOverbooked || this.title.heading.live)) return;
    this.#isOverbooked = false;
    this.#reservation?.renew(this.#receptions(), this.#time());
  }

  close(): void {
    this.#stop.abort();
    for (const viewer of this.viewers.values()) this.dismiss(viewer, false);
    this.rebook();
  }

  #tellOfNewParts(): void {
    if (this.#knownParts === this.title.layout.parts.length) return;
    this.#knownParts = this.title.layout.parts.length;
    for (const viewer of this.viewers.values()) viewer.wake?.();
  }

  #receptions(): Reception[] {
    return [...this.viewers.values()].flatMap(({ reception }) => reception ?? []);
  }

  #time(): TitleTime {
    return { now: this.now(), epoch: this.#running().epoch };
  }

  /** The clock starts on first use, since planning other titles can take a while. */
  #running(): Run {
    if (this.#run) return this.#run;
    const { title, plan } = this;
    const { clock } = this.#context;
    const live = title instanceof LiveTitle;
    const epoch = clock.now() + LEAD_SECONDS - (live ? title.layout.length - title.delay : 0);
    // A live event may outlast its forecast.
    const video = live ? { ...plan.setting.video, length: Infinity } : plan.setting.video;
    const timetable = this.isAlwaysOn ? undefined : new Timetable(video);
    const cutter = new Cutter(title.layout);
    this.#reservation?.restart();
    const scheduler = drive(combinePlans([plan]), [this.#output(timetable, cutter)]);
    this.#run = { epoch, scheduler, timetable, cutter, horizon: 0, hasEnded: false };
    if (live) void title.follow(() => this.now() + LEAD_SECONDS, clock, this.#stop.signal);
    return this.#run;
  }

  #advance(ahead = 0): Run {
    const run = this.#running();
    const { scheduler, timetable, cutter } = run;
    const now = this.now();
    const horizon = Math.max(run.horizon, now + LEAD_SECONDS + ahead);
    const { ended, layout, heading } = this.title;
    if (heading.live && ended && !run.hasEnded && horizon >= layout.length) {
      const end = Math.max(layout.length, run.horizon);
      scheduler.advance(end);
      scheduler.endEvent(end, 0);
      run.hasEnded = true;
      for (const viewer of this.viewers.values()) viewer.wake?.();
    }
    scheduler.advance((run.horizon = horizon));
    timetable?.advance(horizon);
    timetable?.flush((transmission) => cutter.push(transmission, now));
    return run;
  }

  #output(timetable: Timetable | undefined, cutter: Cutter): Output {
    const tune = (viewer: Viewer, reception: Reception): void => {
      timetable?.tune(viewer.number, reception);
      viewer.tune(reception);
    };
    return {
      send: (transmission) => {
        this.#reservation?.note(transmission);
        if (timetable) timetable.add(transmission);
        else cutter.push(transmission, this.now());
      },
      admit: (number, reception) => {
        const viewer = this.viewers.get(number);
        if (!viewer) return;
        if (this.#reservation?.add(reception, this.#time()) !== false) return tune(viewer, reception);
        this.#reservation.renew(this.#receptions(), this.#time());
        this.#refuse(viewer, 'the link is full', RETRY_SECONDS);
      },
      retune: (number, reception) => {
        const viewer = this.viewers.get(number);
        if (!viewer?.reception) return;
        // A merge frees more than it takes, and a viewer who was admitted cannot be turned away now.
        this.#reservation?.add(reception, this.#time());
        this.#isOverbooked = true;
        tune(viewer, reception);
      },
      refuse: (number, { reason, retryAt }) => {
        const viewer = this.viewers.get(number);
        if (viewer) this.#refuse(viewer, reason, retryAt ? retryAt - this.#running().horizon : RETRY_SECONDS);
      },
    };
  }

  #refuse(viewer: Viewer, reason: string, seconds: number): void {
    const retryAfter = Math.min(LONGEST_RETRY_SECONDS, Math.max(1, Math.ceil(seconds)));
    viewer.refusal = { error: `${this.title.name} cannot start now: ${reason}`, retryAfter };
    this.meter.add('refused', 1);
    viewer.changed();
  }
}
