import { RangeSet } from '@rondocast/core';
import {
  ChannelPool,
  type Output,
  type Plan,
  positionAt,
  type Reception,
  type Request,
  stretchStop,
  TIME_TOLERANCE,
  type Transmission,
  type ViewerEvent,
} from '@rondocast/model';
import { extraChannel, type OffSchedule, scheduleChannel, waitOf } from './off-schedule.js';

interface Stretch {
  readonly asked: number;
  readonly play: number;
  readonly from: number;
  stop: number;
  /** It has been sent up to this time. */
  sentUntil: number;
}

interface Viewer {
  readonly title: number;
  readonly holds: RangeSet;
  /** Its protocol's reception and when it stops following that, if it began on the schedule. */
  following?: { readonly reception: Reception; readonly until: number };
  channel?: number;
  /** The stretches that have not yet been sent to their end. */
  stretches: Stretch[];
  playing?: Stretch;
  stop: number;
}

/**
 * For viewers who cannot take in what others are sent, because of their limits or their protocol. One who is off the
 * schedule gets what it lacks on a channel of its own, just as it plays it, and keeps that channel until it leaves.
 */
export class PrivateStreams implements OffSchedule {
  readonly #plans: readonly Plan[];
  readonly #outputs: readonly Output[];
  readonly #mostChannels: number;
  readonly #viewers = new Map<number, Viewer>();
  /** For each title and channel of the schedule, those who listen to it. */
  readonly #listening: Map<number, Set<Viewer>>[];
  readonly #playing = new Set<Viewer>();
  readonly #channels = new ChannelPool();
  #now = 0;

  constructor(plans: readonly Plan[], outputs: readonly Output[], maxChannels: number) {
    this.#plans = plans;
    this.#outputs = outputs;
    this.#mostChannels = Math.floor(maxChannels + TIME_TOLERANCE);
    this.#listening = plans.map(() => new Map<number, Set<Viewer>>());
  }

  request(request: Request): void {
    this.listen(request);
    this.seek(request, 0);
    if (this.#viewers.get(request.viewer)?.channel === undefined) this.#viewers.delete(request.viewer);
  }

  listen({ viewer, title }: Request): void {
    this.#viewers.set(viewer, { title, holds: new RangeSet(), stretches: [], stop: 0 });
  }

  receptionOf({ viewer: id, title }: Request, reception: Reception, until: number): Reception {
    const viewer = this.#viewers.get(id);
    if (viewer) {
      viewer.following = { reception, until };
      const channels = this.#listening[title];
      for (const { channel } of reception.listens)
        channels.set(channel, (channels.get(channel) ?? new Set()).add(viewer));
    }
    const listens = reception.listens
      .filter(({ start }) => start < until)
      .map(({ channel, start, end }) => ({
        channel: scheduleChannel(channel),
        start,
        end: Math.min(end, until),
      }));
    return { ...reception, listens };
  }

  seek(request: Request, notBefore: number): void {
    const { viewer: id, title, time, from = 0, holds = [] } = request;
    const viewer = this.#viewers.get(id);
    if (!viewer) return;
    this.pause(request);
    const channel = viewer.channel ?? this.#channels.acquire(this.#now);
    if (channel >= this.#mostChannels) {
      this.#channels.release(channel, this.#now);
      return this.#outputs[title].refuse(id, { reason: 'no channel is free for a viewer off the schedule' });
    }
    for (const range of holds) viewer.holds.add(...range);
    const play = Math.max(time + waitOf(this.#plans[title]), notBefore, viewer.stop, this.#now);
    const listens =
      viewer.channel === undefined
        ? [{ channel: extraChannel(channel), start: Math.max(this.#now, notBefore), end: Infinity }]
        : [];
    viewer.channel = channel;
    viewer.playing = { asked: time, play, from, stop: Infinity, sentUntil: play };
    viewer.stretches.push(viewer.playing);
    this.#playing.add(viewer);
    this.#outputs[title].admit(id, { play, from, listens });
  }

  pause({ viewer: id, title, time }: ViewerEvent): void {
    const viewer = this.#viewers.get(id);
    if (!viewer?.playing) return;
    const { playing } = viewer;
    playing.stop = stretchStop(playing, time, this.#plans[title].setting.limits.wait);
    if (playing.stop > playing.play) viewer.stop = playing.stop;
    viewer.playing = undefined;
  }

  leave(event: ViewerEvent): void {
    const viewer = this.#viewers.get(event.viewer);
    if (!viewer) return;
    this.pause(event);
    this.#viewers.delete(event.viewer);
    if (viewer.channel !== undefined)
      this.#channels.release(viewer.channel, Math.max(this.#now, viewer.stop));
  }

  overhear(title: number, transmission: Transmission, start: number, end: number): void {
    const { video } = this.#plans[title].setting;
    const listening = this.#listening[title].get(transmission.channel);
    for (const viewer of listening ?? []) {
      const { following } = viewer;
      if (!following || following.until <= start) {
        listening?.delete(viewer);
        continue;
      }
      for (const listen of following.reception.listens) {
        const [opens, closes] = [Math.max(start, listen.start), Math.min(end, listen.end, following.until)];
        if (listen.channel !== transmission.channel || closes <= opens) continue;
        viewer.holds.add(positionAt(transmission, video, opens), positionAt(transmission, video, closes));
      }
    }
  }

  reach(time: number): void {
    this.#now = Math.max(this.#now, time);
  }

  advance(time: number): void {
    this.reach(time);
    for (const viewer of this.#playing) {
      viewer.stretches = viewer.stretches.filter((stretch) => this.#send(viewer, stretch, time));
      if (viewer.stretches.length === 0) this.#playing.delete(viewer);
    }
  }

  /** Sends what the viewer lacks of the stretch before `time`. Returns whether more of it is to come. */
  #send({ title, holds, channel = 0 }: Viewer, stretch: Stretch, time: number): boolean {
    const offset = stretch.play - stretch.from;
    const finish = Math.min(stretch.stop, offset + this.#plans[title].setting.video.length);
    const until = Math.min(time, finish);
    if (until <= stretch.sentUntil) return time < finish;
    const last = Math.min(until - offset, this.#plans[title].setting.video.length);
    for (const [from, to] of holds.gaps(Math.max(stretch.from, stretch.sentUntil - offset), last)) {
      if (to - from < TIME_TOLERANCE / 100) continue;
      this.#outputs[title].send({
        channel: extraChannel(channel),
        start: offset + from,
        end: offset + to,
        from,
        to,
      });
      holds.add(from, to);
    }
    stretch.sentUntil = until;
    return time < finish;
  }
}
