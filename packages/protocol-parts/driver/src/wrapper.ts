import { Heap } from '@rondocast/core';
import {
  type Output,
  type Plan,
  type Reception,
  type Request,
  type Scheduler,
  type Service,
  stretchStop,
  type ViewerEvent,
} from '@rondocast/model';
import { type OffSchedule, scheduleChannel } from './off-schedule.js';
import { PrivateStreams } from './private-streams.js';
import { SharedStreams } from './shared-streams.js';
import { Timetable } from './timetable.js';

/**
 * At each tick, viewers who are off the schedule are credited with the pieces that the schedule has sent.
 * There are this many ticks in the length of the longest video. They fall at fixed times, so that the result
 * does not depend on how often the clock is advanced.
 */
const TICKS_PER_LENGTH = 400;

/** A viewer who began on the protocol's schedule. */
interface Follower {
  readonly request: Request;
  reception?: Reception;
  /** When it stops following the schedule. */
  until: number;
  /** When it first paused, jumped or left. */
  actedAt?: number;
  /** Its actions, while they wait for it to be admitted or to come off the schedule. Absent from then on. */
  deferred?: (() => void)[];
}

/**
 * Lets a protocol that knows only the papers' viewer serve real ones. A viewer who starts at 0 follows the protocol's
 * schedule until it first pauses, jumps or leaves. The schedule then leaves out what only that viewer wanted, and
 * the viewer gets what it lacks as it needs it.
 */
export class Wrapper implements Scheduler {
  readonly #plans: readonly Plan[];
  readonly #outputs: readonly Output[];
  readonly #protocol: Scheduler;
  readonly #timetables: readonly Timetable[];
  readonly #off: OffSchedule;
  readonly #followers = new Map<number, Follower>();
  /** What is to be done at a later time. */
  readonly #later = new Heap<() => void>();
  /**
   * Whether a viewer's actions are held back until its stretch on the schedule has stopped. This is needed
   * when its reception may still change until then, because only a viewer's latest reception can be retuned.
   */
  readonly #mustFinishStretch: boolean;
  readonly #tickSeconds: number;
  #ticks = 0;

  constructor(service: Service, outputs: readonly Output[]) {
    const { plans, spareChannels = Infinity } = service;
    const isPrivate =
      plans.every(({ protocol }) => protocol.sharesNothing) ||
      plans.some(({ setting: { limits } }) => (limits.clientChannels ?? limits.clientBuffer) !== undefined);
    this.#plans = plans;
    this.#mustFinishStretch = isPrivate || plans.some(({ protocol }) => protocol.changesPlaySpeed);
    this.#outputs = outputs;
    this.#timetables = plans.map(({ setting }) => new Timetable(setting.video));
    this.#off = new (isPrivate ? PrivateStreams : SharedStreams)(plans, outputs, spareChannels);
    this.#tickSeconds =
      plans.reduce((most, { setting }) => Math.max(most, setting.video.length), 0) / TICKS_PER_LENGTH;
    this.#protocol = service.createScheduler(plans.map((_, title) => this.#protocolOutput(title)));
  }

  request(request: Request): void {
    const { viewer, title, time, from = 0, holds = [] } = request;
    this.#reach(time);
    if (from > 0 || holds.length > 0) return this.#off.request(request);
    this.#followers.set(viewer, { request, until: Infinity, deferred: [] });
    this.#off.listen(request);
    this.#protocol.request({ viewer, title, time });
  }

  seek(request: Request): void {
    this.#act(request, (notBefore) => this.#off.seek(request, notBefore));
  }

  pause(event: ViewerEvent): void {
    this.#act(event, () => this.#off.pause(event));
  }

  leave(event: ViewerEvent): void {
    this.#act(event, (stop) => {
      this.#off.leave(event);
      this.#later.push(stop, () => this.#followers.delete(event.viewer));
    });
  }

  advance(time: number): void {
    this.#reach(time);
    this.#settle(time);
    this.#timetables.forEach((timetable, title) =>
      timetable.flush((sent) =>
        this.#outputs[title].send({ ...sent, channel: scheduleChannel(sent.channel) }),
      ),
    );
    this.#off.advance(time);
  }

  /** Takes the viewer off the schedule if it is still on it, and then does `action` with the time that it stops. */
  #act(event: ViewerEvent, action: (notBefore: number) => void): void {
    this.#reach(event.time);
    const follower = this.#followers.get(event.viewer);
    if (!follower) return action(0);
    if (!follower.deferred) return action(follower.until);
    follower.deferred.push(() => action(follower.until));
    if (follower.actedAt !== undefined) return;
    follower.actedAt = event.time;
    if (follower.reception) this.#dismiss(follower, follower.reception, event.time, event.time);
    this.#reach(event.time);
  }

  /** The viewer acted at `actedAt`. Its actions are carried out at `soonest`, or once it is off the schedule. */
  #dismiss(follower: Follower, reception: Reception, actedAt: number, soonest: number): void {
    const { request } = follower;
    const { wait } = this.#plans[request.title].setting.limits;
    follower.until = stretchStop({ asked: request.time, play: reception.play }, actedAt, wait);
    this.#timetables[request.title].dismiss(request.viewer, follower.until);
    this.#outputs[request.title].retune(
      request.viewer,
      this.#off.receptionOf(request, reception, follower.until),
    );
    this.#later.push(this.#mustFinishStretch ? follower.until : soonest, () => {
      const { deferred = [] } = follower;
      follower.deferred = undefined;
      for (const action of deferred) action();
    });
  }

  #reach(time: number): void {
    this.#protocol.advance(time);
    for (;;) {
      const tick = this.#ticks * this.#tickSeconds;
      const next = Math.min(tick, this.#later.leastKey);
      if (next > time) break;
      if (next === tick) this.#settle(next);
      this.#off.reach(next, next === tick);
      if (next === tick) this.#ticks++;
      else this.#later.pop()();
    }
    this.#off.reach(time, false);
  }

  /**
   * Advances the timetables. They record when each viewer came and went, so this need not be done at every
   * event.
   */
  #settle(time: number): void {
    this.#timetables.forEach((timetable, title) =>
      timetable.advance(time, (transmission, start, end) =>
        this.#off.overhear(title, transmission, start, end),
      ),
    );
  }

  #protocolOutput(title: number): Output {
    const [timetable, output] = [this.#timetables[title], this.#outputs[title]];
    const { video, limits } = this.#plans[title].setting;
    const countsChannels =
      video.frames !== undefined && (limits.maxChannels ?? limits.clientChannels) !== undefined;
    const tune = (follower: Follower, reception: Reception): Reception => {
      follower.reception = reception;
      timetable.tune(follower.request.viewer, reception);
      // The protocol may retune a viewer who has left and whom the timetable has forgotten, so dismiss it
      // again.
      timetable.dismiss(follower.request.viewer, follower.until);
      return this.#off.receptionOf(follower.request, reception, follower.until);
    };
    return {
      send: (transmission) => {
        // Under a limit on channels, a constant-bit-rate stream is sent whole. A part of it with small frames
        // carries media faster than the whole does, and so would count for more channels.
        if (!(transmission.constantBitRate && countsChannels)) timetable.add(transmission);
        else output.send({ ...transmission, channel: scheduleChannel(transmission.channel) });
      },
      admit: (viewer, reception) => {
        const follower = this.#followers.get(viewer);
        if (!follower) return output.admit(viewer, reception);
        output.admit(viewer, tune(follower, reception));
        if (follower.actedAt !== undefined)
          this.#dismiss(follower, reception, follower.actedAt, reception.play);
      },
      retune: (viewer, reception) => {
        const follower = this.#followers.get(viewer);
        if (!follower) return;
        const told = tune(follower, reception);
        if (follower.deferred) output.retune(viewer, told);
      },
      refuse: (viewer, refusal) => {
        const follower = this.#followers.get(viewer);
        this.#followers.delete(viewer);
        if (follower) this.#off.leave(follower.request);
        output.refuse(viewer, refusal);
      },
    };
  }
}
