import { firstIndex, prefixSums } from '@rondocast/core';
import { InputError } from './errors.js';
import { INPUT_LIMITS } from './input-limits.js';

/** A video as a scheduler sees it. It is plain data, so it can be posted to a worker. */
export interface Video {
  /** Seconds. */
  readonly length: number;
  /** The mean rate. */
  readonly bitsPerSecond: number;
  /** Absent for a constant-rate video. */
  readonly frames?: Frames;
}

/** Frames in file order. Frame i is the media from i / fps to (i + 1) / fps. */
export interface Frames {
  /** Frames a second. */
  readonly fps: number;
  /** The size of each frame in bits. */
  readonly bits: Float64Array;
  /** Entry i is the size of the first i frames. */
  readonly cumulativeBits: Float64Array;
  /** 1 for a key frame. Absent when the source does not say. */
  readonly keys?: Uint8Array;
}

function requirePositive(name: string, value: number): void {
  if (!(value > 0 && value < Infinity)) throw new InputError(`${name} must be above 0, not ${value}`);
}

/** A video of `length` seconds at a steady rate, by default 4 Mb/s. */
export function constantRateVideo(length: number, bitsPerSecond = 4e6): Video {
  requirePositive('the length', length);
  requirePositive('the bit rate', bitsPerSecond);
  return { length, bitsPerSecond };
}

/** A video from the size in bits of each frame, and optionally a 1 or 0 for whether each is a key frame. */
export function variableRateVideo(
  frameBits: ArrayLike<number>,
  fps: number,
  keys?: ArrayLike<number>,
): Video {
  requirePositive('the frame rate', fps);
  const count = frameBits.length;
  if (count === 0) throw new InputError('a video needs at least one frame');
  if (count > INPUT_LIMITS.frames) throw new InputError('the video is past the limit of 5 million frames');
  if (keys && keys.length !== count) throw new InputError('keys must have one entry for each frame');
  const bits = new Float64Array(frameBits);
  const wrong = bits.findIndex((size) => !(size >= 0 && size < Infinity));
  if (wrong >= 0) throw new InputError(`frame ${wrong + 1} must have a size from 0, not ${bits[wrong]}`);
  const cumulativeBits = prefixSums(bits);
  const length = count / fps;
  const frames = { fps, bits, cumulativeBits, ...(keys && { keys: new Uint8Array(keys) }) };
  return { length, bitsPerSecond: cumulativeBits[count] / length, frames };
}

/** The video cut to at most `count` frames. A constant-rate video has no frames and stays whole. */
export function firstFrames(video: Video, count: number): Video {
  const { frames } = video;
  if (!frames || count >= frames.bits.length) return video;
  return variableRateVideo(frames.bits.subarray(0, count), frames.fps, frames.keys?.subarray(0, count));
}

/** The size of the media before `position`. A frame's bits are spread evenly over its time. */
export function bitsBefore(video: Video, position: number): number {
  const { frames } = video;
  const clamped = Math.max(0, Math.min(position, video.length));
  if (!frames) return clamped * video.bitsPerSecond;
  const exact = clamped * frames.fps;
  const frame = Math.min(Math.floor(exact), frames.bits.length - 1);
  return frames.cumulativeBits[frame] + (exact - frame) * frames.bits[frame];
}

/** The inverse of {@link bitsBefore}. Where empty frames make several positions fit, this is the first. */
export function positionAtBits(video: Video, bits: number): number {
  const { frames } = video;
  if (bits <= 0) return 0;
  if (!frames) return Math.min(bits / video.bitsPerSecond, video.length);
  const frame = firstIndex(frames.bits.length, (index) => frames.cumulativeBits[index + 1] >= bits);
  if (frame === frames.bits.length) return video.length;
  return (frame + (bits - frames.cumulativeBits[frame]) / frames.bits[frame]) / frames.fps;
}
