import type { ChannelPool, Listen, MediaRange, Output } from '@rondocast/model';
import { fixedStream, type Stream } from '@rondocast/queues';
import type { AudienceTrend } from './audience-trend.js';
import { extraTaps, secondsIn, type TapStream } from './extra-taps.js';

/** Where full streams come from. For a live event their end may not be known yet. */
export interface Originals {
  /** Seconds in the video, or the best guess at them. */
  readonly length: number;
  /** Starts a full stream. The listen's end is infinity while the length is unknown. */
  start(time: number): Listen;
  /** Whether `length` is more than a guess. */
  readonly complete: boolean;
}

export interface TapLimits {
  /** Seconds of buffer. */
  readonly reach: number;
  /** Streams that a viewer hears at once, its own included. */
  readonly streams: number;
}

/** A partial tap in more rounds than this saves too little in each to be worth the retuning. */
const MOST_ROUNDS = 64;

interface Tap {
  readonly missing: readonly MediaRange[];
  readonly listens: readonly Listen[];
  /** Whether the viewer's limits made it pass over media that a running stream still has to send. */
  readonly limited: boolean;
}

/** Stream tapping: a viewer takes what it can from running streams, and its own stream sends the rest. */
export class Tapper {
  readonly #output: Output;
  readonly #channels: ChannelPool;
  readonly #originals: Originals;
  readonly #limits: TapLimits;
  readonly #trend?: AudienceTrend;
  /** The latest full stream, and the count and seconds of the streams that tap it. */
  #group?: { original: Listen; taps: number; tapSeconds: number };
  #running: TapStream[] = [];

  /** Without a `trend`, demand is taken to be steady. */
  constructor(
    output: Output,
    channels: ChannelPool,
    originals: Originals,
    limits: TapLimits,
    trend?: AudienceTrend,
  ) {
    this.#trend = trend;
    this.#output = output;
    this.#channels = channels;
    this.#originals = originals;
    this.#limits = limits;
  }

  start(time: number): Stream {
    this.#trend?.record(time);
    const group = this.#group;
    const tap = group && this.#tap(group.original, time);
    if (!group || !tap) return this.startOriginal(time);
    if (tap.missing.length === 0) return fixedStream(this.#output, group.original);
    // A tap that costs more than the group's mean stream would raise that mean, so it is cheaper to start a
    // new group.
    const seconds = secondsIn(tap.missing);
    const raisesMean = seconds * (group.taps + 1) >= this.#originals.length + group.tapSeconds;
    if (raisesMean && this.#fullStreamRepaid(tap, seconds)) return this.startOriginal(time);
    group.taps++;
    group.tapSeconds += seconds;

    const own = {
      channel: this.#channels.acquire(time),
      start: time,
      end: time + tap.missing[tap.missing.length - 1][1],
    };
    this.#channels.release(own.channel, own.end);
    for (const [from, to] of tap.missing) {
      this.#output.send({ channel: own.channel, start: time + from, end: time + to, from, to });
    }
    this.#running.push({ ...own, ranges: tap.missing });
    return fixedStream(this.#output, own, tap.listens);
  }

  startOriginal(time: number): Stream {
    const original = this.#originals.start(time);
    this.#group = { original, taps: 0, tapSeconds: 0 };
    this.#running = [];
    return fixedStream(this.#output, original);
  }

  /**
   * Whether a new full stream is worth its cost in a live event. It sends more now so that each later viewer
   * needs about `seconds` less. It is not worth it when too few viewers are still to come. Nor is it when
   * viewers can tap every running stream, since nothing is then sent twice anyway.
   */
  #fullStreamRepaid(tap: Tap, seconds: number): boolean {
    if (!this.#trend) return true;
    return tap.limited && this.#trend.stillToCome * seconds > this.#originals.length - seconds;
  }

  #tap(original: Listen, time: number): Tap | undefined {
    const { length, complete } = this.#originals;
    const { reach, streams } = this.#limits;
    const skew = time - original.start;
    if (complete && skew >= length) return undefined;
    if (skew > reach) return complete && reach > 0 ? partialTap(original, skew, reach, length) : undefined;
    this.#running = this.#running.filter(({ end }) => end > time);
    const { tapped, missing } = extraTaps([[0, skew]], this.#running, time, streams - 2);
    return {
      missing,
      limited: this.#running.length > streams - 2,
      listens: [original, ...tapped].map(({ channel, end }) => ({ channel, start: time, end })),
    };
  }
}

/**
 * The tap of a viewer who is further behind the full stream than its buffer holds. In each round of `skew`
 * seconds it fills its buffer from the full stream, and is sent the rest.
 */
function partialTap(
  { channel, start }: Listen,
  skew: number,
  reach: number,
  length: number,
): Tap | undefined {
  if (length / skew > MOST_ROUNDS) return undefined;
  const missing: MediaRange[] = [[0, skew]];
  const listens: Listen[] = [];
  for (let from = skew; from < length; from += skew) {
    listens.push({ channel, start: start + from, end: start + Math.min(from + reach, length) });
    if (from + reach < length) missing.push([from + reach, Math.min(from + skew, length)]);
  }
  return { missing, listens, limited: true };
}
