import { emptyReport, type Report, type Traffic } from '@rondocast/wire';

/** The send rate is the mean of this many whole seconds. */
const RATE_SECONDS = 3;

type Counts = Omit<Traffic, 'viewers' | 'queued' | 'channelsInUse' | 'bitsPerSecond' | 'gateways'>;

/** Counts for one title. All that it counts is also counted by its parent, which outlives the title. */
export class Meter {
  readonly #parent: Meter | undefined;
  readonly #gateways = emptyReport();
  readonly #counts: Record<keyof Counts, number> = {
    requests: 0,
    refused: 0,
    mediaBytes: 0,
    multicastBytes: 0,
    repairBytes: 0,
    mendedBytes: 0,
    unicastBytes: 0,
    lateObjects: 0,
  };
  readonly #recent: { second: number; bytes: number }[] = [];

  constructor(parent?: Meter) {
    this.#parent = parent;
  }

  add(count: keyof Counts, amount: number): void {
    this.#counts[count] += amount;
    this.#parent?.add(count, amount);
  }

  sent(bytes: number, now: number): void {
    const second = Math.floor(now);
    const last = this.#recent.at(-1);
    if (last?.second === second) last.bytes += bytes;
    else if (this.#recent.push({ second, bytes }) > RATE_SECONDS + 1) this.#recent.shift();
    this.#counts.multicastBytes += bytes;
    this.#parent?.sent(bytes, now);
  }

  /** A gateway's counts went from `before` to `after`. */
  reported(after: Report, before: Report = emptyReport()): void {
    for (const key of Object.keys(this.#gateways) as (keyof Report)[]) {
      this.#gateways[key] += Math.max(0, after[key] - before[key]);
    }
    this.#parent?.reported(after, before);
  }

  read(now: number): Omit<Traffic, 'viewers' | 'queued' | 'channelsInUse'> {
    const current = Math.floor(now);
    const whole = this.#recent.filter(({ second }) => second < current && second >= current - RATE_SECONDS);
    const bitsPerSecond = Math.round((8 * whole.reduce((sum, { bytes }) => sum + bytes, 0)) / RATE_SECONDS);
    return { bitsPerSecond, ...this.#counts, gateways: { ...this.#gateways } };
  }
}
