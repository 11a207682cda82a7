/** The limits on one title, with infinity for those that are absent. */
export interface Needs {
  /** Seconds of media. */
  readonly length: number;
  readonly wait: number;
  /**
   * Seconds at the start of the video that go to each viewer on a stream of its own. This is 0 when there is a
   * wait, and otherwise gives the shared streams the time that they need.
   */
  readonly opening: number;
  readonly clientChannels: number;
  readonly clientBuffer: number;
  readonly maxChannels: number;
  readonly shortestSegment: number;
  /** Expected requests a second, where known. No guarantee rests on it. */
  readonly requestRate?: number;
}

/** Seconds. Cutting a video finer than 65,536 slots gains nothing below as many requests a video length. */
export function finestSlot({ length, shortestSegment }: Needs): number {
  return Math.max(shortestSegment, length * 2 ** -16);
}
