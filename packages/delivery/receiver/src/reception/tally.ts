import { emptyReport, type Report } from '@rondocast/wire';
import type { Stalls } from '../players/playhead.js';

/** What a gateway tells its server. */
export type Counts = Report & { fetchedBytes: number };

export const noCounts = (): Counts => ({ ...emptyReport(), fetchedBytes: 0 });

/** Adds `times` times each of `more` to `counts`. */
export function addCounts(counts: Counts, more: Counts, times = 1): Counts {
  for (const key of Object.keys(counts) as (keyof Counts)[]) counts[key] += times * more[key];
  return counts;
}

/** The counts of one title. Wants and a schedule's polls may both report them, and each is reported once. */
export class Tally {
  readonly report = emptyReport();
  /** Bytes that players have fetched, counting each file once for each player. */
  fetchedBytes = 0;
  /** The part of `repairBytes` that multicast should have brought. */
  mendedBytes = 0;
  /** What an earlier run left in the store, less what has since been found damaged. */
  resumedBytes = 0;
  readonly #stalls: Stalls;
  readonly #reported = noCounts();

  constructor(stalls: Stalls) {
    this.#stalls = stalls;
  }

  get counts(): Counts {
    return { ...this.report, stalls: this.#stalls.stalls, fetchedBytes: this.fetchedBytes };
  }

  /** What has been counted and not yet reported. It counts as reported from now on. */
  take(): Counts {
    const news = addCounts(this.counts, this.#reported, -1);
    addCounts(this.#reported, news);
    return news;
  }

  /** Marks `counts` as not reported, because the message that carried them has failed. */
  putBack(counts: Counts): void {
    addCounts(this.#reported, counts, -1);
  }
}
