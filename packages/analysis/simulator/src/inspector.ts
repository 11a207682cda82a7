import { createRandom, type Random } from '@rondocast/core';
import { finishTime, type Reception, type Request } from '@rondocast/model';
import { checkViewer, type Fault, type ViewerReport } from '@rondocast/verifier';
import type { Title } from './run.js';

/** However costly viewers are, about this many are verified. */
const LEAST_SAMPLE = 24;

/** The least that checking one viewer costs, in pieces. It bounds how many viewers are worth holding on to. */
const LEAST_WORK = 40;

export interface Sampling {
  readonly seed: number;
  /** The pieces of schedule to examine in all. Infinity verifies everyone. */
  readonly effort: number;
  readonly expectedViewers: number;
}

/** Verifies viewers as they finish: all of them, or a seeded sample spread evenly over the run. */
export class Inspector {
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
  readonly #watching = new Map<number, { request: Request; reception: Reception }>();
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

  admit(request: Request, reception: Reception): void {
    if (this.#random.uniform() < this.#holdChance) this.#watching.set(request.viewer, { request, reception });
  }

  retune(viewer: number, reception: Reception): void {
    const held = this.#watching.get(viewer);
    if (held) held.reception = reception;
  }

  /** Checks those who have finished by `time`, then frees the transmissions that nobody left can have heard. */
  reach(time: number): void {
    const sound = new Map<Reception, Request>();
    let oldest = time;
    for (const [viewer, { request, reception }] of this.#watching) {
      if (finishTime(reception, this.#titles[request.title].video) > time) {
        oldest = Math.min(oldest, request.time);
        continue;
      }
      this.#watching.delete(viewer);
      // A reception that suited an earlier request suits this one, if nothing in it precedes this one.
      const twin = sound.get(reception);
      if (twin?.title === request.title && twin.time <= request.time && startOf(reception) >= request.time) {
        this.verified++;
      } else if (this.#isChosen()) {
        const report = this.#check(request, reception);
        if (report.faults.length === 0) sound.set(reception, request);
      }
    }
    for (const { log } of this.#titles) log.forget(oldest);
  }

  #isChosen(): boolean {
    if (this.verified < 3) return true;
    const affordable = Math.max(LEAST_SAMPLE, this.#effort / (this.#work / this.verified));
    return this.#random.uniform() * this.#expectedHeld < affordable;
  }

  #check(request: Request, reception: Reception): ViewerReport {
    const { plan, video, live, log } = this.#titles[request.title];
    const { play, from, speeds } = reception;
    const hearings = log.heard(reception.listens, finishTime(reception, video));
    const viewer = { id: request.viewer, arrival: request.time, play, from, speeds, hearings };
    const report = checkViewer(viewer, video, plan.setting.limits, live);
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
