import {
  type ChannelPool,
  type Listen,
  type Output,
  type Reception,
  type SpeedChange,
  TIME_TOLERANCE,
} from '@rondocast/model';
import type { Stream } from '@rondocast/queues';

/** What the streams of one title share. Speeds are in multiples of the play rate. */
export interface PiggybackTitle {
  readonly output: Output;
  readonly channels: ChannelPool;
  readonly length: number;
  readonly slow: number;
  readonly fast: number;
}

/**
 * A stream runs slow until all that will merge into it have done so. It then runs fast until it catches the
 * stream ahead, which is running slow for it, or at the play rate to the end if there is none.
 */
export class PiggybackStream implements Stream {
  end: number;
  readonly start: number;
  /** Streams that start before this time merge into this one. */
  readonly closes: number;
  readonly #title: PiggybackTitle;
  readonly #channel: number;
  readonly #ahead?: PiggybackStream;
  readonly #behind: PiggybackStream[] = [];
  readonly #viewers: number[] = [];
  #reception: Reception;
  /** When it stops running slow. Unknown until it closes. */
  #speedsUpAt?: number;

  constructor(title: PiggybackTitle, start: number, closes: number, ahead?: PiggybackStream) {
    this.#title = title;
    this.#channel = title.channels.acquire(start);
    this.#ahead = ahead;
    this.start = start;
    this.end = this.closes = closes;
    if (ahead) ahead.#behind.push(this);
    this.#send(start, closes, 0, title.slow);
    this.#reception = this.#receptionSoFar();
  }

  get open(): boolean {
    return this.#speedsUpAt === undefined;
  }

  admit(viewer: number): void {
    this.#viewers.push(viewer);
    this.#title.output.admit(viewer, this.#reception);
  }

  reachEnd(): void {
    if (!this.open) return;
    this.#close();
    this.#retune();
  }

  #close(): void {
    const { slow, fast, length, channels } = this.#title;
    for (const stream of this.#behind) if (stream.open) stream.#close();
    const speedsUpAt = Math.max(this.closes, ...this.#behind.map(({ end }) => end));
    const position = slow * (speedsUpAt - this.start);
    const ahead = this.#ahead;
    this.#speedsUpAt = speedsUpAt;
    this.end =
      speedsUpAt +
      (ahead ? (slow * (this.start - ahead.start)) / (fast - slow) : Math.max(0, length - position));
    this.#send(this.closes, speedsUpAt, slow * (this.closes - this.start), slow);
    this.#send(speedsUpAt, this.end, position, ahead ? fast : 1);
    channels.release(this.#channel, this.end);
  }

  #retune(): void {
    this.#reception = this.#receptionSoFar();
    for (const viewer of this.#viewers) this.#title.output.retune(viewer, this.#reception);
    for (const stream of this.#behind) stream.#retune();
  }

  /**
   * The reception of this stream's own viewers, through each merge, up to the first stream that has not
   * closed yet.
   */
  #receptionSoFar(joins = this.start, listens: Listen[] = [], speeds: SpeedChange[] = []): Reception {
    const { slow, fast } = this.#title;
    listens.push({ channel: this.#channel, start: joins, end: this.open ? Infinity : this.end });
    speeds.push({ at: joins, speed: slow });
    if (this.#speedsUpAt !== undefined) {
      speeds.push({ at: this.#speedsUpAt, speed: this.#ahead ? fast : 1 });
      if (this.#ahead) return this.#ahead.#receptionSoFar(this.end, listens, speeds);
    }
    return { play: listens[0].start, listens, speeds };
  }

  #send(start: number, end: number, from: number, speed: number): void {
    const to = Math.min(this.#title.length, from + speed * (end - start));
    if (to - from > TIME_TOLERANCE / 10)
      this.#title.output.send({ channel: this.#channel, start, end, from, to });
  }
}
