import type { Reception } from './reception.js';
import type { Transmission } from './transmission.js';

export interface Request {
  /** Unique among the requests to one scheduler. */
  readonly viewer: number;
  /** An index into the titles of a service. A scheduler for one title ignores it. */
  readonly title: number;
  readonly time: number;
}

export interface Refusal {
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
  /** The first answer to a request. Its listens start no earlier than the request. */
  admit(viewer: number, reception: Reception): void;
  /** Replaces a viewer's whole reception. It must agree with the old one up to the previous `advance`. */
  retune(viewer: number, reception: Reception): void;
  refuse(viewer: number, refusal: Refusal): void;
}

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
}
