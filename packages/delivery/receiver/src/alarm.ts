import type { Clock } from '@rondocast/wire';

/** Timers may fire this early. */
const SLACK_SECONDS = 0.001;

/**
 * The reason given when aborting work that is no longer needed. Without a reason, each abort builds an exception
 * with a stack trace.
 */
export const OVER = new Error('it is no longer needed');

/** The time at which decisions are being made. It notes the first later time that any of them waits for. */
export class Moment {
  /** Seconds on the platform's clock. */
  readonly now: number;
  /** When the decisions must be made again, if nothing else happens first. */
  next = Infinity;

  constructor(now: number) {
    this.now = now;
  }

  /** Whether `time` has come. */
  reached(time: number): boolean {
    if (time <= this.now + SLACK_SECONDS) return true;
    this.next = Math.min(this.next, time);
    return false;
  }
}

/** Runs `decide` after each event, and at the times that it waits for. */
export class Alarm {
  readonly #clock: Clock;
  readonly #decide: (moment: Moment) => void;
  #timer: { readonly time: number; readonly cancel: AbortController } | undefined;
  #queued = false;
  #stopped = false;

  constructor(clock: Clock, decide: (moment: Moment) => void) {
    this.#clock = clock;
    this.#decide = decide;
  }

  /** Something has happened. Events that come together are decided on together. */
  readonly ring = (): void => {
    if (this.#queued) return;
    this.#queued = true;
    queueMicrotask(() => {
      this.#queued = false;
      if (this.#stopped) return;
      const moment = new Moment(this.#clock.now());
      this.#decide(moment);
      this.#set(moment);
    });
  };

  /** Makes no more decisions. */
  stop(): void {
    this.#stopped = true;
    this.#timer?.cancel.abort(OVER);
  }

  #set({ now, next }: Moment): void {
    // Waking too early does no harm, and is cheaper than moving the timer at every event.
    if (this.#stopped || next >= (this.#timer?.time ?? Infinity)) return;
    this.#timer?.cancel.abort(OVER);
    const cancel = new AbortController();
    this.#timer = { time: next, cancel };
    void this.#clock.sleep(next - now, cancel.signal).then(() => {
      if (cancel.signal.aborted) return;
      this.#timer = undefined;
      this.ring();
    });
  }
}
