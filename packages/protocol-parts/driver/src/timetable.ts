import { Heap } from '@rondocast/core';
import {
  ALL_CHANNELS,
  type Listen,
  playTime,
  positionAt,
  type Reception,
  TIME_TOLERANCE,
  type Transmission,
  type Video,
} from '@rondocast/model';

/** A viewer's reception, for as long as it is the current one. */
interface Follower {
  readonly reception: Reception;
  /** When it stops listening. */
  until: number;
}

interface Tuned extends Listen {
  readonly follower: Follower;
}

interface Entry {
  readonly transmission: Transmission;
  /** The times at which it is wanted and that have not been handed on yet, in order. */
  wanted: [start: number, end: number][];
}

/** Is told that a transmission is on the air from `start` to `end`. */
export type OnAir = (transmission: Transmission, start: number, end: number) => void;

/**
 * Holds back what a protocol sends for one title until its time comes, and then lets through only what a viewer
 * who is still there listens to and has yet to play. The protocol need not know that anyone left: a later viewer
 * who relies on a transmission makes it wanted again by listening to it.
 */
export class Timetable {
  readonly #video: Video;
  readonly #upcoming = new Heap<Entry>();
  #running: Entry[] = [];
  readonly #unsent = new Set<Entry>();
  readonly #followers = new Map<number, Follower>();
  /** Newest last, since the newest viewer is the likeliest to want a transmission. */
  readonly #listens = new Map<number, Tuned[]>();
  #now = -Infinity;
  #listenCount = 0;
  #pruneAtCount = 0;

  constructor(video: Video) {
    this.#video = video;
  }

  /** Takes a transmission from the protocol. It must not start before the time of the last `advance`. */
  add(transmission: Transmission): void {
    this.#upcoming.push(transmission.start, { transmission, wanted: [] });
  }

  /** Gives the viewer its first reception, or replaces the last. */
  tune(viewer: number, reception: Reception): void {
    const before = this.#followers.get(viewer);
    const follower = { reception, until: before?.until ?? Infinity };
    if (before) before.until = -Infinity;
    this.#followers.set(viewer, follower);
    for (const listen of reception.listens) {
      const listens = this.#listens.get(listen.channel) ?? [];
      this.#listens.set(listen.channel, listens);
      listens.push({ channel: listen.channel, start: listen.start, end: listen.end, follower });
    }
    this.#listenCount += reception.listens.length;
    if (this.#listenCount > this.#pruneAtCount) this.#prune();
  }

  /** The viewer listens to nothing from `time` on. */
  dismiss(viewer: number, time: number): void {
    const follower = this.#followers.get(viewer);
    if (follower) follower.until = Math.min(follower.until, time);
  }

  /** Decides what is on the air before `time`. All transmissions and receptions until then must be known. */
  advance(time: number, onAir?: OnAir): void {
    if (time <= this.#now) return;
    while (this.#upcoming.leastKey < time) this.#running.push(this.#upcoming.pop());
    for (const entry of this.#running) {
      const { transmission, wanted } = entry;
      const [from, to] = [Math.max(this.#now, transmission.start), Math.min(time, transmission.end)];
      for (const [start, end] of this.#wantedTimes(transmission, from, to)) {
        const last = wanted.at(-1);
        if (last?.[1] === start) last[1] = end;
        else wanted.push([start, end]);
        this.#unsent.add(entry);
        onAir?.(transmission, start, end);
      }
    }
    this.#running = this.#running.filter(({ transmission }) => transmission.end > time);
    this.#now = time;
  }

  /**
   * Passes all that has been decided to `send`. Each call cuts the transmissions that are under way, so call
   * it seldom to keep them long.
   */
  flush(send: (transmission: Transmission) => void): void {
    for (const entry of this.#unsent) {
      const { transmission, wanted } = entry;
      const reached = (time: number): number => positionAt(transmission, this.#video, time);
      for (const [start, end] of wanted)
        send({ ...transmission, start, end, from: reached(start), to: reached(end) });
      entry.wanted = [];
    }
    this.#unsent.clear();
  }

  #wantedTimes(transmission: Transmission, from: number, to: number): [number, number][] {
    const times: [number, number][] = [];
    for (const channel of [transmission.channel, ALL_CHANNELS]) {
      const listens = this.#listens.get(channel) ?? [];
      for (let index = listens.length - 1; index >= 0; index--) {
        const listen = listens[index];
        const { follower } = listen;
        const start = Math.max(from, listen.start);
        const end = Math.min(to, listen.end, follower.until);
        if (end <= start || !isAheadOf(follower.reception, transmission)) continue;
        if (start === from && end === to) return [[from, to]];
        times.push([start, end]);
      }
    }
    return merged(times);
  }

  /**
   * Drops the listens and viewers that are over. It runs whenever the number of listens has doubled, so its
   * amortised cost for each listen is constant.
   */
  #prune(): void {
    const endOf = ({ reception, until }: Follower): number =>
      Math.min(until, playTime(reception, this.#video.length));
    this.#listenCount = 0;
    for (const [channel, listens] of this.#listens) {
      const left = listens.filter(({ end, follower }) => Math.min(end, endOf(follower)) > this.#now);
      this.#listens.set(channel, left);
      this.#listenCount += left.length;
    }
    for (const [viewer, follower] of this.#followers)
      if (endOf(follower) <= this.#now) this.#followers.delete(viewer);
    this.#pruneAtCount = 2 * this.#listenCount + 16;
  }
}

/**
 * Whether any of the transmission comes before the viewer plays it. When sending and playing both go at an
 * even pace, it is enough to check the transmission's two ends.
 */
function isAheadOf(reception: Reception, { start, end, from, to, constantBitRate }: Transmission): boolean {
  const last = playTime(reception, to) + 4 * TIME_TOLERANCE;
  if (constantBitRate || reception.speeds) return start <= last;
  return end <= last || start <= playTime(reception, from) + 4 * TIME_TOLERANCE;
}

function merged(times: [number, number][]): [number, number][] {
  const joined: [number, number][] = [];
  for (const [start, end] of times.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1] + TIME_TOLERANCE) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}
