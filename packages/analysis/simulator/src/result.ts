import type { Fault } from '@rondocast/verifier';

export type Interval = readonly [low: number, high: number];

export interface TimelinePoint {
  readonly start: number;
  readonly end: number;
  readonly meanChannels: number;
  readonly peakChannels: number;
  readonly meanBitsPerSecond: number;
  /** The mean channels of each title. */
  readonly titleChannels: readonly number[];
}

export interface TitleResult {
  readonly viewers: number;
  readonly rejected: number;
  readonly meanChannels: number;
  readonly meanBitsPerSecond: number;
  /** The mean channels of plain HTTP for the same viewings. */
  readonly unicastChannels: number;
  /** The mean channels of the schedule that meets the bound for the same viewings. */
  readonly boundChannels: number;
}

/** Seconds, bits a second, and channels in multiples of the play rate. */
export interface SimulationResult {
  /** Several protocols are joined with a plus sign. */
  readonly protocol: string;
  /** The options in force for the first title. */
  readonly options: Readonly<Record<string, unknown>>;
  /** All viewings, refused ones included. */
  readonly viewers: number;
  readonly rejected: number;
  /** How many viewers the verifier checked. Stalls and the viewers' maxima are of these. */
  readonly verified: number;
  readonly stalls: number;
  /** The first faults found. A sound run has none. */
  readonly faults: readonly Fault[];
  /** Media sent in the whole run, summed over streams. */
  readonly sentSeconds: number;
  /** What plain HTTP would send in the whole run: the distinct media that each viewing plays. */
  readonly unicastSeconds: number;
  /** The least that any schedule could send in the whole run, to serve these very viewings within the wait. */
  readonly boundSeconds: number;
  /** The clock times over which means are taken. Peaks are of the whole run. */
  readonly measured: Interval;
  readonly meanChannels: number;
  readonly peakChannels: number;
  readonly meanBitsPerSecond: number;
  /** For variable-rate video, the busiest frame time. */
  readonly peakBitsPerSecond: number;
  /** What a link must carry: for variable-rate video the busiest second, and otherwise `peakBitsPerSecond`. */
  readonly smoothedPeakBitsPerSecond: number;
  readonly meanWait: number;
  readonly maxWait: number;
  /** Jumps, and resumes after a pause, by the viewers who were admitted. */
  readonly jumps: number;
  /** Those that were refused, or started later than the wait, as a full server may have them do. */
  readonly delayedJumps: number;
  /** The longest that one took to start. */
  readonly maxJumpWait: number;
  readonly maxClientChannels: number;
  readonly maxClientBuffer: number;
  /**
   * No protocol serves every request of this demand within the wait for less. For Poisson requests by the papers'
   * viewer it is the long-run formula, and for real viewers it is `boundChannels`.
   */
  readonly lowerBoundChannels: number;
  /** The part of `unicastSeconds` that falls in the measured span, as a mean. */
  readonly unicastChannels: number;
  /** The part of `boundSeconds` that falls in the measured span, as a mean. */
  readonly boundChannels: number;
  /** 95% intervals by batch means. Present when the demand has a steady state and the run reaches it. */
  readonly intervals?: {
    readonly meanChannels: Interval;
    readonly meanBitsPerSecond: Interval;
    readonly meanWait: Interval;
  };
  /** Present when there are several titles. */
  readonly titles?: readonly TitleResult[];
  /** Present when `timelineStep` was given. */
  readonly timeline?: readonly TimelinePoint[];
  /** Assumptions and warnings for the user. */
  readonly notices: readonly string[];
}
