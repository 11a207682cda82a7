import { type Plan, type Reception, type Scheduler, speedOf } from '@rondocast/model';
import { type Clock, LEAD_SECONDS, type Session } from '@rondocast/wire';
import { LiveTitle, type Title } from '@rondocast/library';
import { Admission } from './admission.js';
import { wireRate } from './coding.js';
import { Cutter } from './cutter.js';
import { type Air, Emitter } from './emitter.js';
import type { Link } from './link.js';
import { Meter } from './meter.js';
import { Viewer } from './viewer.js';

/** Objects are read from disk this long before they are due. */
const PREPARE_SECONDS = 0.4;
const LINK_FULL = 'the link is full';
const DEFAULT_RETRY_SECONDS = 10;
/** A booking with no end, such as that of a live event, may still be given up. */
const LONGEST_RETRY_SECONDS = 600;

export interface StationContext extends Air {
  readonly clock: Clock;
  readonly total: Meter;
  /** Absent when nothing caps the link. */
  readonly link?: Link;
}

/** One title on the air: it drives the scheduler a little ahead of the clock, and sends what that decides. */
export class Station {
  readonly title: Title;
  readonly plan: Plan;
  readonly session: Session;
  readonly meter: Meter;
  readonly emitter: Emitter;
  readonly viewers = new Map<number, Viewer>();
  /** It takes no more requests, and stops when its viewers are done. */
  draining = false;
  readonly #context: StationContext;
  #scheduler: Scheduler;
  #cutter: Cutter;
  /** Present for an on-demand title on a capped link. */
  #admission: Admission | undefined;
  readonly #stop = new AbortController();
  /** The server's time at the title's time 0. It is fixed on first use, since planning other titles takes a while. */
  #epoch: number | undefined;
  #horizon = 0;
  #requests = 0;
  #knownParts: number;
  #ended = false;

  constructor(title: Title, plan: Plan, session: Session, context: StationContext) {
    this.title = title;
    this.plan = plan;
    this.session = session;
    this.#context = context;
    this.meter = new Meter(context.total);
    this.emitter = new Emitter(title, session, context, this.meter);
    this.#cutter = new Cutter(title.layout);
    this.#knownParts = title.layout.parts.length;
    this.#admission = this.#newAdmission();
    this.#scheduler = this.#newScheduler();
  }

  /** The title's clock, in seconds. */
  now(): number {
    const { title } = this;
    const { clock } = this.#context;
    if (this.#epoch === undefined) {
      const live = title instanceof LiveTitle;
      this.#epoch = clock.now() + LEAD_SECONDS - (live ? title.layout.length - title.delay : 0);
      if (live) void title.follow(() => this.now() + LEAD_SECONDS, clock, this.#stop.signal);
    }
    return clock.now() - this.#epoch;
  }

  request(client: string): Viewer {
    this.#advance();
    const viewer = new Viewer(this.#requests++, client, this.#horizon, this.#context.clock.now());
    this.viewers.set(viewer.number, viewer);
    this.meter.add('requests', 1);
    const wait = this.#admission?.beforeRequest();
    if (wait === undefined)
      this.#scheduler.request({ viewer: viewer.number, title: 0, time: viewer.arrival });
    else this.#refuse(viewer.number, LINK_FULL, wait);
    return viewer;
  }

  dismiss(viewer: Viewer, complete: boolean): void {
    this.accrue(viewer, complete);
    this.viewers.delete(viewer.number);
    viewer.wake?.();
  }

  /** Counts what a stream of the viewer's own would have sent since this was last called. */
  accrue(viewer: Viewer, complete = false): void {
    if (!viewer.reception) return;
    const { layout } = this.title;
    const { play, from = 0 } = viewer.reception;
    const played = layout.offsetAt(complete ? Infinity : from + this.now() - play) - layout.offsetAt(from);
    const more = Math.max(0, played - viewer.unicastBytes);
    viewer.unicastBytes += more;
    this.meter.add('unicastBytes', more);
  }

  tick(): void {
    this.#advance();
    const { clock } = this.#context;
    const now = this.now();
    const epoch = this.#epoch ?? 0;
    for (const due of this.#cutter.take(now + PREPARE_SECONDS)) {
      const cut = { ...due, start: due.start + epoch, end: due.end + epoch };
      if (!this.plan.tune && (this.viewers.size === 0 || this.#admission?.allows(cut) === false)) continue;
      void this.emitter.emit(cut, clock.now());
    }
    if (this.#knownParts < this.title.layout.parts.length) {
      this.#knownParts = this.title.layout.parts.length;
      for (const viewer of this.viewers.values()) viewer.wake?.();
    }
  }

  /** Frees what viewers who have gone had booked. An idle title starts afresh, which keeps forecasts short. */
  rebook(): void {
    if (!this.#admission || this.#requests === 0) return;
    if (this.viewers.size > 0 || this.plan.protocol.live) return this.#admission.trim();
    this.#epoch = undefined;
    this.#horizon = this.#requests = 0;
    this.#cutter = new Cutter(this.title.layout);
    this.#admission = this.#newAdmission();
    this.#scheduler = this.#newScheduler();
  }

  close(): void {
    this.#stop.abort();
    this.#context.link?.release(this.title);
    for (const viewer of this.viewers.values()) this.dismiss(viewer, false);
  }

  #advance(): void {
    const horizon = Math.max(this.#horizon, this.now() + LEAD_SECONDS);
    const { ended, layout } = this.title;
    if (ended && !this.#ended && horizon >= layout.length) {
      const end = Math.max(layout.length, this.#horizon);
      this.#scheduler.advance(end);
      this.#scheduler.endEvent?.(end, 0);
      this.#ended = true;
      if (this.title.heading.live) for (const viewer of this.viewers.values()) viewer.wake?.();
    }
    this.#scheduler.advance((this.#horizon = horizon));
  }

  #newScheduler(): Scheduler {
    return this.plan.createScheduler({
      send: (transmission) => {
        this.#admission?.onSend(transmission.channel, speedOf(transmission));
        this.#cutter.push(transmission, this.now());
      },
      admit: (number, reception) => {
        const viewer = this.viewers.get(number);
        const wait = viewer && this.#admission?.onAdmit(reception);
        if (wait === undefined) viewer?.tune(reception);
        else this.#refuse(number, LINK_FULL, wait);
      },
      retune: (number, reception) => {
        const viewer = this.viewers.get(number);
        if (!viewer?.reception) return;
        this.#admission?.onRetune(reception);
        viewer.tune(reception);
      },
      refuse: (number, { reason, retryAt }) =>
        this.#refuse(number, reason, retryAt && retryAt - this.#horizon),
    });
  }

  #newAdmission(): Admission | undefined {
    const { title, plan } = this;
    const { link, coding } = this.#context;
    if (!link || plan.tune) return undefined;
    return new Admission(link, {
      title,
      plan,
      rate: () => wireRate(coding, title.layout.peakBitsPerSecond),
      epoch: () => this.#epoch ?? 0,
      horizon: () => this.#horizon,
      receptions: (): Reception[] => [...this.viewers.values()].flatMap(({ reception }) => reception ?? []),
    });
  }

  #refuse(number: number, reason: string, seconds = DEFAULT_RETRY_SECONDS): void {
    const viewer = this.viewers.get(number);
    if (!viewer) return;
    const retryAfter = Math.min(LONGEST_RETRY_SECONDS, Math.max(1, Math.ceil(seconds)));
    viewer.refusal = { error: `${this.title.name} cannot start now: ${reason}`, retryAfter };
    this.meter.add('refused', 1);
    viewer.changed();
  }
}
