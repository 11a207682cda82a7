import type { SimulationResult } from '@rondocast/simulator';
import type { Catalog, CatalogTitle } from './catalog-file.js';

/** How one title is served, and what it cost in the simulation. */
export interface PlannedTitle extends CatalogTitle {
  /** Seconds. */
  readonly length: number;
  /** The video's mean bit rate. */
  readonly bitsPerSecond: number;
  /** The requests a second that it was planned for. */
  readonly requestRate: number;
  /** It is sent whether or not anyone asks. */
  readonly broadcast: boolean;
  /** How many asked for it in the simulation. */
  readonly viewers: number;
  /** What the server sent for it, on average. */
  readonly meanBitsPerSecond: number;
}

/** One protocol used for every title, simulated on the same requests and at the same wait as the plan. */
export interface SingleProtocol {
  /** The protocol's name. */
  readonly protocol: string;
  /** The options that were fixed for all titles. The protocol chose the rest for each. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The mean of all titles together. */
  readonly meanBitsPerSecond: number;
  /** The peak of all titles together. */
  readonly peakBitsPerSecond: number;
}

/** The figures that a plan takes from its simulation as they are. */
type Measured = 'viewers' | 'rejected' | 'verified' | 'stalls' | 'faults' | 'meanWait' | 'timeline';

/** Seconds and bits a second. Bandwidth is of the media alone, from one simulation of all titles together. */
export interface CatalogPlan extends Pick<SimulationResult, Measured> {
  /** Every request was served, no fault was found, and the peak is within `room` if there is a link. */
  readonly fits: boolean;
  /** The longest wait of any viewer, given or found. */
  readonly wait: number;
  /** Whether protocols were chosen for the lowest mean bandwidth or the lowest peak. */
  readonly aim: 'mean' | 'peak';
  /** The whole link, if one was given. */
  readonly link?: number;
  /** What the link leaves for the media, after its reserve. */
  readonly room?: number;
  /** The mean of all titles together. */
  readonly meanBitsPerSecond: number;
  /** The highest that all titles together reached in the simulation. */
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
  /** In the order of the request's titles. */
  readonly titles: readonly PlannedTitle[];
  /** What it would cost to use one protocol for every title: `auto`, and the best in the pilot runs. Cheapest first. */
  readonly singles: readonly SingleProtocol[];
  /**
   * The share saved on `aim` against the best of `singles`, or null when there are none. It is below 0 only when
   * that one peaks over the link, or has too many slow streams for a server.
   */
  readonly saving: number | null;
  /** The same choices, as the file for a server. */
  readonly catalog: Catalog;
  /** Assumptions that the user should be told of. */
  readonly notices: readonly string[];
}
