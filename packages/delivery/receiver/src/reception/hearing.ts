import type { Moment } from '../alarm.js';

/** With bytes of a schedule overdue and no packet for this long, multicast is taken to be blocked. */
const SILENCE_SECONDS = 3;
/** Multicast is also taken to be blocked when this many files in a row were multicast and not one packet came. */
const MOST_MISSES = 2;
/**
 * The server multicasts nothing for a gateway that cannot hear, so a blocked gateway asks for multicast again after
 * a pause, which doubles from `first` to `most`.
 */
const TRIAL_SECONDS = { first: 20, most: 320 };

/** Judges whether multicast reaches the gateway. */
export class Hearing {
  /** No multicast arrives. */
  blocked = false;
  /** When the last packet came. */
  heardAt = -Infinity;
  readonly #onBlocked: () => void;
  /** When the last outage ended. What was missed before then is no evidence that multicast is blocked. */
  #since = -Infinity;
  #misses = 0;
  #trialAt = Infinity;
  #pause = TRIAL_SECONDS.first;

  constructor(onBlocked: () => void) {
    this.#onBlocked = onBlocked;
  }

  hear(now: number): void {
    this.heardAt = now;
    this.blocked = false;
    this.#misses = 0;
    this.#pause = TRIAL_SECONDS.first;
  }

  /** The server or the interface was away until `time`. Multicast gets a new chance, and is tried at once. */
  startOver(time: number): void {
    if (time <= this.#since) return;
    this.#since = time;
    this.#misses = 0;
    this.#pause = TRIAL_SECONDS.first;
    this.#trialAt = Math.min(this.#trialAt, time);
  }

  /** A file that was asked for at `askedAt` has gone out by multicast, and none of it came. */
  miss(askedAt: number, now: number): void {
    if (Math.max(this.heardAt, this.#since) >= askedAt || ++this.#misses < MOST_MISSES) return;
    if (!this.blocked || now >= this.#trialAt) this.#block(now);
  }

  /** A schedule that was tuned in at `tunedAt` should have brought bytes that are lacking. */
  overdue(tunedAt: number, now: number): void {
    if (!this.blocked && now - Math.max(this.heardAt, this.#since, tunedAt) > SILENCE_SECONDS)
      this.#block(now);
  }

  /** Whether to ask the server for multicast: yes unless it is blocked and the next trial is not yet due. */
  takesMulticast(moment: Moment): boolean {
    return !this.blocked || moment.reached(this.#trialAt);
  }

  #block(now: number): void {
    if (!this.blocked) this.#onBlocked();
    this.blocked = true;
    this.#trialAt = now + this.#pause;
    this.#pause = Math.min(TRIAL_SECONDS.most, 2 * this.#pause);
  }
}
