import { bitsBefore, positionAtBits, type Video } from './video.js';

/** Media seconds `from` to `to`, sent on one channel between the clock times `start` and `end`. */
export interface Transmission {
  /**
   * A small whole number. Each title has channels of its own, and a channel carries one transmission at a
   * time. On a network it is a multicast group.
   */
  readonly channel: number;
  /** The clock time at which sending starts. */
  readonly start: number;
  /** The clock time at which sending ends. */
  readonly end: number;
  /** The media second at which it starts. */
  readonly from: number;
  /** The media second at which it ends. */
  readonly to: number;
  /** Sends the bits evenly, whatever the sizes of the frames. Otherwise the media seconds go out evenly. */
  readonly constantBitRate?: boolean;
}

/** The bandwidth of a transmission in channels: media seconds sent each second, on average. */
export function speedOf({ start, end, from, to }: Transmission): number {
  const duration = end - start;
  // Late in a long run, the rounding of clock times is large enough to make a short segment seem slightly
  // fast or slow. A difference within that rounding counts as exactly the play rate.
  const rounding = 4 * Number.EPSILON * Math.max(end, to);
  return Math.abs(to - from - duration) <= rounding ? 1 : (to - from) / duration;
}

/** The media position that a transmission of `video` has reached at clock time `time`. */
export function positionAt(transmission: Transmission, video: Video, time: number): number {
  const { start, end, from, to } = transmission;
  if (time <= start) return from;
  if (time >= end) return to;
  const share = (time - start) / (end - start);
  const first = transmission.constantBitRate ? bitsBefore(video, from) : 0;
  const last = transmission.constantBitRate ? bitsBefore(video, to) : 0;
  if (last === first) return from + share * (to - from);
  return Math.max(from, Math.min(to, positionAtBits(video, first + share * (last - first))));
}
