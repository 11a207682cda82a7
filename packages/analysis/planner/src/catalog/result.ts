import type { SimulationResult } from '@rondocast/simulator';
import type { Catalog, CatalogTitle } from './catalog-file.js';

export interface PlannedTitle extends CatalogTitle {
  readonly length: number;
  readonly bitsPerSecond: number;
  readonly requestRate: number;
  /** It is sent whether or not anyone asks. */
  readonly broadcast: boolean;
  readonly viewers: number;
  readonly meanBitsPerSecond: number;
}

/** One protocol used for every title, simulated on the same requests and at the same wait as the plan. */
export interface SingleProtocol {
  readonly protocol: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly meanBitsPerSecond: number;
  readonly peakBitsPerSecond: number;
}

type Measured = 'viewers' | 'rejected' | 'verified' | 'stalls' | 'faults' | 'meanWait' | 'timeline';

/** Seconds and bits a second. Bandwidth is of the media alone, from one simulation of all titles together. */
export interface CatalogPlan extends Pick<SimulationResult, Measured> {
  /** Every request was served, no fault was found, and the peak is within `room` if there is a link. */
  readonly fits: boolean;
  /** The longest wait of any viewer, given or found. */
  readonly wait: number;
  /** What the choice of protocols makes small. */
  readonly aim: 'mean' | 'peak';
  readonly link?: number;
  /** What the link leaves for the media. */
  readonly room?: number;
  readonly meanBitsPerSecond: number;
  readonly peakBitsPerSecond: number;
  /** The link that this peak needs, with the reserve. */
  readonly neededBitsPerSecond: number;
  /** The most that any demand can cause. Null when some title's protocol has no ceiling. */
  readonly worstBitsPerSecond: number | null;
  /** No protocols can average less on Poisson requests at these rates. Absent for a log. */
  readonly lowerBoundBitsPerSecond?: number;
  /** What plain HTTP would average for the simulated viewings, at each title's mean rate. */
  readonly unicastBitsPerSecond: number;
  /** What a schedule at the bound for those very viewings would average. */
  readonly boundBitsPerSecond: number;
  /** Seconds of requests that were simulated. */
  readonly duration: number;
  readonly titles: readonly PlannedTitle[];
  /** The one that the pilots rank best, and `auto`, best first. */
  readonly singles: readonly SingleProtocol[];
  /**
   * The share saved on `aim` against the best of `singles`, or null when there are none. It is below 0 only when
   * that one peaks over the link, or has too many slow streams for a server.
   */
  readonly saving: number | null;
  /** The same choices, as the file for a server. */
  readonly catalog: Catalog;
  readonly notices: readonly string[];
}
