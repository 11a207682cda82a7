import type { Clock } from '@rondocast/wire';

/** Few enough to follow a clock that drifts. */
const SAMPLES = 3;

/** Estimates a clock on the server from the times that its messages carry. The local wall clock plays no part. */
export class RemoteClock {
  readonly #local: Clock;
  readonly #offsets: number[] = [];

  constructor(local: Clock) {
    this.#local = local;
  }

  /** A message that was sent at `remoteTime` arrived at `localTime`. */
  sample(remoteTime: number, localTime = this.#local.now()): void {
    if (this.#offsets.push(remoteTime - localTime) > SAMPLES) this.#offsets.shift();
  }

  /** Trusts the message that was quickest. It trails the server by the delay of the link, as packets do. */
  now(): number {
    return this.#local.now() + Math.max(...this.#offsets);
  }
}
