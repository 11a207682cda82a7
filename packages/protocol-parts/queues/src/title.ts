import type { Output, Setting } from '@rondocast/model';

/** A stream that holds one channel of the pool. */
export interface Stream {
  /** The clock time at which it gives the channel back. It may move later, and never earlier. */
  readonly end: number;
  /** Answers one viewer of the batch that the stream was started for. */
  admit(viewer: number): void;
  /** Called each time the clock reaches the `end` that the pool last saw: the last chance to move it. */
  reachEnd?(): void;
}

/** One title as the pool sees it. */
export interface QueuedTitle {
  /** Requests are refused once they have waited `limits.wait`. MFQ uses the `requestRate`. */
  readonly setting: Setting;
  /** Where the pool sends its refusals for this title. */
  readonly output: Output;
  /** Seconds for which the first request of a batch is held, so that others can join it. Default 0. */
  readonly gather?: number;
  /** Every viewer gets a stream of its own. */
  readonly alone?: boolean;
  /** Starts a stream for a batch whose turn has come. Times never step back. */
  start(time: number): Stream;
}
