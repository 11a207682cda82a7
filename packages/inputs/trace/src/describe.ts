import { bitsBefore, type Frames, type Video } from '@rondocast/model';
import { csvLine } from '@rondocast/text';

/** Summary figures of a variable-rate video. */
export interface VideoDescription {
  /** The number of frames. */
  readonly frames: number;
  /** Frames a second. */
  readonly fps: number;
  /** Seconds. */
  readonly length: number;
  /** The size of all frames together. */
  readonly totalBits: number;
  /** The size of the largest frame. */
  readonly peakFrameBits: number;
  /** The total size over the length. */
  readonly meanBitsPerSecond: number;
  /** The busiest second, wherever it starts. */
  readonly peakBitsPerSecond: number;
  /** Absent when the source does not mark key frames. */
  readonly keyFrames?: number;
  /** Frames from one key frame to the next. Absent with fewer than two key frames. */
  readonly gop?: { readonly usual: number; readonly longest: number };
}

function framesOf({ frames }: Video): Frames {
  if (!frames) throw new TypeError('video must have frames, which a constant-rate video does not');
  return frames;
}

/** The figures by which a variable-rate video is usually summed up. */
export function describeVideo(video: Video): VideoDescription {
  const { bits, cumulativeBits, fps, keys } = framesOf(video);
  const window = Math.min(Math.max(1, Math.round(fps)), bits.length);
  let peakWindowBits = 0;
  for (let end = window; end <= bits.length; end++) {
    peakWindowBits = Math.max(peakWindowBits, cumulativeBits[end] - cumulativeBits[end - window]);
  }
  return {
    frames: bits.length,
    fps,
    length: video.length,
    totalBits: cumulativeBits[bits.length],
    peakFrameBits: bits.reduce((most, size) => Math.max(most, size)),
    meanBitsPerSecond: video.bitsPerSecond,
    peakBitsPerSecond: (peakWindowBits * fps) / window,
    keyFrames: keys?.reduce((count, key) => count + key, 0),
    gop: keys && groupsOfPictures(keys),
  };
}

function groupsOfPictures(keys: Uint8Array): VideoDescription['gop'] {
  const counts = new Map<number, number>();
  for (let key = keys.indexOf(1), next; key >= 0 && (next = keys.indexOf(1, key + 1)) >= 0; key = next) {
    counts.set(next - key, (counts.get(next - key) ?? 0) + 1);
  }
  if (counts.size === 0) return undefined;
  const [usual] = [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best));
  return { usual, longest: Math.max(...counts.keys()) };
}

/** The mean bits a second in each of `parts` equal stretches of the video. */
export function bitRateProfile(video: Video, parts: number): number[] {
  const seconds = video.length / parts;
  return Array.from(
    { length: parts },
    (_, part) => (bitsBefore(video, (part + 1) * seconds) - bitsBefore(video, part * seconds)) / seconds,
  );
}

/** The video as CSV, in pieces. It reads back as the same video with no assumptions. */
export function* traceCsv(video: Video): Generator<string> {
  const { bits, fps, keys } = framesOf(video);
  let piece = csvLine(['frame', 'time_s', 'size_bits', ...(keys ? ['key'] : [])]);
  for (let frame = 0; frame < bits.length; frame++) {
    piece += csvLine([frame, Number((frame / fps).toFixed(6)), bits[frame], ...(keys ? [keys[frame]] : [])]);
    if (piece.length < 1 << 16) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
