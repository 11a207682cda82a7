import type { Fault } from '@rondocast/verifier';

/** The two ends of a range: of clock times, or of a confidence interval. */
export type Interval = readonly [low: number, high: number];

/** What the server sent during one step of a run. */
export interface TimelinePoint {
  /** Seconds from the start of the run. */
  readonly start: number;
  /** Seconds from the start of the run. The last step may be shorter than the others. */
  readonly end: number;
  /** The mean over the step, in multiples of the play rate. */
  readonly meanChannels: number;
  /** The most at any moment of the step, in multiples of the play rate. */
  readonly peakChannels: number;
  /** The mean bit rate over the step. */
  readonly meanBitsPerSecond: number;
  /** The mean channels of each title. */
  readonly titleChannels: readonly number[];
}

/** One title's part of a run. Counts are of the whole run, and means of its measured span. */
export interface TitleResult {
  /** All its viewings, refused ones included. */
  readonly viewers: number;
  /** Its requests that were refused. */
  readonly rejected: number;
  /** What was sent for it, in multiples of its play rate. */
  readonly meanChannels: number;
  /** What was sent for it, as a bit rate. */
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
  /** Requests that were refused. */
  readonly rejected: number;
  /** How many viewers the verifier checked. Stalls and the viewers' maxima are of these. */
  readonly verified: number;
  /** How many of the verified viewers lacked some media when it was due. */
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
  /** The server's mean bandwidth over `measured`, summed over titles. */
  readonly meanChannels: number;
  /** The server's highest bandwidth at any moment. */
  readonly peakChannels: number;
  /** The server's mean bit rate over `measured`, for the media alone. */
  readonly meanBitsPerSecond: number;
  /** For variable-rate video, the busiest frame time. */
  readonly peakBitsPerSecond: number;
  /** What a link must carry: for variable-rate video the busiest second, and otherwise `peakBitsPerSecond`. */
  readonly smoothedPeakBitsPerSecond: number;
  /** From a request to the start of play, averaged over the admitted viewers who asked during `measured`. */
  readonly meanWait: number;
  /** The longest that any admitted viewer waited for play to start. */
  readonly maxWait: number;
  /** Jumps, and resumes after a pause, by the viewers who were admitted. */
  readonly jumps: number;
  /** Jumps that were refused or took longer than the wait to start. That can happen when the server is full. */
  readonly delayedJumps: number;
  /** The longest that any jump took to start playing. */
  readonly maxJumpWait: number;
  /** The most that a verified viewer received at once. */
  readonly maxClientChannels: number;
  /** The most seconds of video that a verified viewer had received and not yet played. */
  readonly maxClientBuffer: number;
  /**
   * The least mean bandwidth with which any protocol could serve this demand within the wait. For Poisson requests by
   * viewers who watch to the end, it is the long-run formula. For real viewers it is `boundChannels`.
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
