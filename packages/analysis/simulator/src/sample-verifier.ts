import { createRandom, type Random } from '@rondocast/core';
import type { Arrival, Reception } from '@rondocast/model';
import { checkViewing, type Fault, type ViewerReport } from '@rondocast/verifier';
import type { Title } from './titles.js';
import type { Viewing } from './viewing.js';

/** However costly viewers are, about this many are verified. */
const LEAST_SAMPLE = 24;

/**
 * Checking a viewer is counted as at least this many pieces of schedule. That limits how many viewers the effort can
 * cover, and so how many are kept in memory.
 */
const LEAST_WORK = 40;

export interface Sampling {
  readonly seed: number;
  /** The pieces of schedule to examine in all. Infinity verifies everyone. */
  readonly effort: number;
  readonly expectedViewers: number;
}

/** Verifies viewers as they finish: all of them, or a seeded sample spread evenly over the run. */
export class SampleVerifier {
  verified = 0;
  stalls = 0;
  maxClientChannels = 0;
  maxClientBuffer = 0;

  readonly #titles: readonly Title[];
  readonly #onFault: (fault: Fault) => void;
  readonly #random: Random;
  readonly #effort: number;
  readonly #holdChance: number;
  readonly #expectedHeld: number;
  readonly #watching = new Map<number, Viewing>();
  #work = 0;

  constructor(titles: readonly Title[], sampling: Sampling, onFault: (fault: Fault) => void) {
    this.#titles = titles;
    this.#onFault = onFault;
    this.#random = createRandom(sampling.seed, 0x5a3b1e);
    this.#effort = sampling.effort;
    this.#expectedHeld = Math.min(
      sampling.expectedViewers,
      Math.max(LEAST_SAMPLE, sampling.effort / LEAST_WORK),
    );
    this.#holdChance = sampling.expectedViewers > 0 ? this.#expectedHeld / sampling.expectedViewers : 1;
  }

  admit(viewing: Viewing): void {
    if (this.#random.uniform() < this.#holdChance) this.#watching.set(viewing.id, viewing);
  }

  retune(viewer: number, reception: Reception): void {
    this.#watching.get(viewer)?.retune(reception);
  }

  /** Checks those who have finished by `time`, then frees the transmissions that nobody left can have heard. */
  reach(time: number): void {
    const passed = new Map<Reception, Arrival>();
    const oldest = this.#titles.map(() => time);
    for (const viewing of this.#watching.values()) {
      const { arrival } = viewing;
      if (viewing.end > time) {
        oldest[arrival.title] = Math.min(oldest[arrival.title], arrival.time);
        continue;
      }
      this.#watching.delete(viewing.id);
      const whole = arrival.from || arrival.actions?.length ? undefined : viewing.receptions[0];
      // Viewers of one slot share a reception. If it passed for an earlier request, and none of it comes before this
      // request, it passes for this one too.
      const earlier = whole && passed.get(whole);
      if (
        whole &&
        earlier?.title === arrival.title &&
        earlier.time <= arrival.time &&
        startOf(whole) >= arrival.time
      ) {
        this.verified++;
      } else if (this.#isChosen()) {
        const report = this.#check(viewing);
        if (whole && report.faults.length === 0) passed.set(whole, arrival);
      }
    }
    this.#titles.forEach(({ log }, title) => log.forget(oldest[title]));
  }

  #isChosen(): boolean {
    if (this.verified < 3) return true;
    const affordable = Math.max(LEAST_SAMPLE, this.#effort / (this.#work / this.verified));
    return this.#random.uniform() * this.#expectedHeld < affordable;
  }

  #check(viewing: Viewing): ViewerReport {
    const { plan, video } = this.#titles[viewing.arrival.title];
    const stretches = viewing.asks.flatMap((_, index) => viewing.stretch(index) ?? []);
    const hearings = viewing.hearings();
    const report = checkViewing({ id: viewing.id, stretches, hearings }, video, plan.setting.limits);
    report.faults.forEach((fault) => this.#onFault(fault));
    this.#work += Math.max(LEAST_WORK, report.work);
    this.verified++;
    if (report.stalls) this.stalls++;
    this.maxClientChannels = Math.max(this.maxClientChannels, report.channels);
    this.maxClientBuffer = Math.max(this.maxClientBuffer, report.buffer);
    return report;
  }
}

function startOf({ play, listens }: Reception): number {
  return listens.reduce((earliest, { start }) => Math.min(earliest, start), play);
}
