import { bitsBefore, variableRateVideo, type Video } from '@rondocast/model';

/** A title to plan for. */
export interface Title {
  /** Unique within the catalogue. */
  readonly name: string;
  /** Carried into the catalogue as it is. */
  readonly path?: string;
  /** Its length and bit rate, and its frames if the rate varies. */
  readonly video: Video;
  /** Expected requests a second. */
  readonly requestRate: number;
}

/** The shortest segment that a server sends, in seconds: 32 full packets, or half a second if that is shorter. */
export function shortestSegmentOf({ bitsPerSecond }: Video): number {
  return Math.min(0.5, (32 * 1400 * 8) / bitsPerSecond);
}

const SLICE_SECONDS = 2;

/** The video as a server sends it. It paces each part evenly, so the size of one frame never shows on the link. */
export function asSent(video: Video): Video {
  const { frames, length } = video;
  const slices = Math.ceil(length / SLICE_SECONDS);
  if (!frames || frames.bits.length <= slices + 1) return video;
  const before = (slice: number): number => bitsBefore(video, (length * slice) / slices);
  const bits = Float64Array.from({ length: slices }, (_, slice) =>
    Math.max(0, before(slice + 1) - before(slice)),
  );
  return variableRateVideo(bits, slices / length);
}
