import { formatBitRate, formatDuration, InputError, slotOf } from '@rondocast/model';
import { addEnvelopes, type Envelope, envelopePeak, requireWhole, trimEnvelope } from './envelope.js';
import { bestStart, type PlacementRule } from './placement.js';
import { Reservations } from './reservations.js';
import { retimeEnvelope } from './widen.js';

/** What a title needs reserved. The result of `fitEnvelope` is one. */
export interface Title {
  /** The reservation for one stream of the title, with at least one step. */
  readonly steps: Envelope;
  /** The frames a second that the steps are counted in. */
  readonly fps: number;
}

/** The capacity of a {@link Link}, and how it places streams. */
export interface LinkOptions {
  /** The link's capacity, above 0. */
  readonly bitsPerSecond: number;
  /** Seconds within which a stream must start. Streams start on whole frames, so the next one is always allowed. */
  readonly wait: number;
  /** Seconds of the wait that are kept for the decision itself: no new stream starts sooner. Default 0. */
  readonly lead?: number;
  /** Default `least-spread`. */
  readonly rule?: PlacementRule;
  /** A request joins a stream of its title that has yet to start. Default true. */
  readonly batching?: boolean;
}

/**
 * The answer to a request. `startFrame` counts from time 0 at `Link.fps`, and `batched` says that the request
 * joined a stream that was already booked.
 */
export type Admission =
  | { readonly admitted: true; readonly startFrame: number; readonly batched: boolean }
  | { readonly admitted: false; readonly reason: string };

/** Call admission on one link, a request at a time. Nothing is buffered, and the link is never overbooked. */
export class Link {
  /** The clock that `startFrame` counts in, from time 0: the highest frame rate among the titles. */
  readonly fps: number;
  /** What a stream of each title reserves, on that clock. */
  readonly envelopes: readonly Envelope[];
  readonly #options: LinkOptions;
  readonly #latestStart: number[];
  #reservations = new Reservations([], 0);
  #time = 0;
  #peakBits = 0;

  constructor(titles: readonly Title[], options: LinkOptions) {
    const { bitsPerSecond, wait, lead = 0 } = options;
    if (!(bitsPerSecond > 0)) throw new InputError(`the link's rate must be above 0, not ${bitsPerSecond}`);
    if (!(wait >= 0)) throw new InputError(`the wait must be 0 or more, not ${wait}`);
    if (!(lead >= 0 && lead <= wait && lead < Infinity))
      throw new InputError(`the lead time must be from 0 to the wait of ${wait} s, not ${lead} s`);
    if (titles.length === 0) throw new InputError('a link needs at least one title');
    titles.forEach(checkTitle);
    this.fps = titles.reduce((most, title) => Math.max(most, title.fps), 0);
    this.envelopes = titles.map(({ steps, fps }) => retimeEnvelope(steps, fps, this.fps));
    this.#options = options;
    this.#latestStart = titles.map(() => -Infinity);
  }

  /** The most that has been reserved for any moment, past or to come. */
  get peakBitsPerSecond(): number {
    return this.#peakBits * this.fps;
  }

  /** Why `title` would be refused even on an empty link, or nothing if it would not. */
  obstacle(title: number): string | undefined {
    const { bitsPerSecond } = this.#options;
    const peak = envelopePeak(this.envelopes[title]);
    if (peak <= bitsPerSecond / this.fps) return undefined;
    return `its peak of ${formatBitRate(peak * this.fps)} is above the link's ${formatBitRate(bitsPerSecond)}`;
  }

  /** Answers a request for `title`, an index from 0, at `time` in seconds. Times must not step back. */
  admit(title: number, time: number): Admission {
    if (!(title in this.envelopes)) {
      throw new InputError(`the title must be from 0 to ${this.envelopes.length - 1}, not ${title}`);
    }
    if (!(time >= this.#time && time < Infinity)) {
      throw new InputError(`the time must be ${this.#time} or later, not ${time}`);
    }
    this.#time = time;
    const { bitsPerSecond, wait, lead = 0, rule = 'least-spread', batching = true } = this.#options;
    const frameFrom = (seconds: number): number => Math.abs(slotOf(-seconds, 1 / this.fps));
    // Joining a booked stream takes no search, and so no lead time.
    if (batching && this.#latestStart[title] >= frameFrom(time)) {
      return { admitted: true, startFrame: this.#latestStart[title], batched: true };
    }
    const envelope = this.envelopes[title];
    const first = frameFrom(time + lead);
    const last = Math.max(first, slotOf(time + wait, 1 / this.fps));
    const startFrame = bestStart(
      this.#reservations,
      { envelope, first, last },
      bitsPerSecond / this.fps,
      rule,
    );
    if (startFrame === undefined) {
      return {
        admitted: false,
        reason: this.obstacle(title) ?? `the link has no room within ${formatDuration(wait)}`,
      };
    }
    const ahead = trimEnvelope(this.#reservations.envelope, first - this.#reservations.origin);
    this.#reservations = new Reservations(addEnvelopes(ahead, envelope, startFrame - first), first);
    const peak = this.#reservations.extreme(1, first, this.#reservations.end).level;
    this.#peakBits = Math.max(this.#peakBits, peak);
    this.#latestStart[title] = startFrame;
    return { admitted: true, startFrame, batched: false };
  }
}

function checkTitle({ steps, fps }: Title): void {
  if (!(fps > 0 && fps < Infinity)) throw new InputError(`the frame rate must be above 0, not ${fps}`);
  requireWhole('the number of steps', steps.length, 1);
  for (const { frames, bits } of steps) {
    requireWhole("a step's frames", frames, 1);
    if (!(bits >= 0 && bits < Infinity)) throw new InputError(`a step's bits must be 0 or more, not ${bits}`);
  }
}
