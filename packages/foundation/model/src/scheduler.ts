import type { Reception } from './reception.js';
import type { Transmission } from './transmission.js';

/** The media from one position up to another, in seconds. */
export type MediaRange = readonly [from: number, to: number];

/** A viewer asks to play a title, or to jump within it. */
export interface Request {
  /** Unique among the requests to one scheduler. */
  readonly viewer: number;
  /** An index into the titles of a service. A scheduler for one title ignores it. */
  readonly title: number;
  /** The clock time of the request, in seconds from 0. */
  readonly time: number;
  /** The media second at which to start. Default 0. Only a scheduler that has `seek` is given another. */
  readonly from?: number;
  /** Media that the viewer already has, in order. Only a scheduler that has `seek` is given any. */
  readonly holds?: readonly MediaRange[];
}

/** Names the viewer who pauses or leaves, and says when. */
export type ViewerEvent = Pick<Request, 'viewer' | 'title' | 'time'>;

/** Why a request or a jump is not served. */
export interface Refusal {
  /** A phrase that is fit to show to a user. */
  readonly reason: string;
  /** A clock time at which asking again is likely to succeed. */
  readonly retryAt?: number;
}

/**
 * Where a scheduler puts its decisions for one title.
 *
 * Nothing that was sent is withdrawn. A stream is extended by sending its next part on the same channel, and
 * a stream whose end is still open is sent piece by piece as time advances.
 */
export interface Output {
  /** In any order, but never starting before the time of the previous `advance`. */
  send(transmission: Transmission): void;
  /**
   * The first answer to a request or a seek. Its listens start no earlier than the request. Those of a seek
   * are added to the viewer's earlier ones.
   */
  admit(viewer: number, reception: Reception): void;
  /** Replaces a viewer's latest reception. It must agree with the old one up to the previous `advance`. */
  retune(viewer: number, reception: Reception): void;
  /** A refused request ends the viewing. After a refused seek, the viewer is paused. */
  refuse(viewer: number, refusal: Refusal): void;
}

/** An output that discards everything. To watch only some calls, spread it: `{ ...NO_OUTPUT, send }`. */
export const NO_OUTPUT: Readonly<Output> = Object.freeze({ send() {}, admit() {}, retune() {}, refuse() {} });

/**
 * A protocol at work: a state machine with no clock of its own. The simulator and the real server both drive
 * it through these calls, with times that never step back. The clock starts at 0.
 */
export interface Scheduler {
  /** The answer may come during this call, or during a later one if the request has to queue. */
  request(request: Request): void;
  /**
   * No request will come before `time`. On return, the output has had all that is sent or listened to before
   * `time`, and perhaps more. How often this is called must not change what is on the air.
   */
  advance(time: number): void;
  /**
   * Live protocols only: the event of `title` is over. It began at time 0, so `time` is also its length. Until
   * this call the length in the setting is a forecast, and media second x does not exist before time x.
   */
  endEvent?(time: number, title: number): void;
  /**
   * A viewer who was admitted plays on from `request.from`. It is answered like a request, and the stretch that
   * was playing ends as for `pause`. A scheduler has `seek`, `pause` and `leave` together or not at all. Without
   * them it sees only viewers who start at 0, and `@rondocast/driver` serves the rest.
   */
  seek?(request: Request): void;
  /** The viewer needs nothing that is due after `stretchStop`. It goes on listening. */
  pause?(event: ViewerEvent): void;
  /** As `pause`, and the viewer is not heard from again. */
  leave?(event: ViewerEvent): void;
}
