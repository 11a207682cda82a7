import { type Frames, InputError, variableRateVideo, type Video } from '@rondocast/model';
import type { Corner } from './corridor.js';

/** The group of pictures of the thesis's traces. */
const USUAL_GROUP = 12;

/** The playing curve at the start of each group: every `groupFrames`, or else at the key frames, or else every 12. */
export function groupCorners({ bits, cumulativeBits, keys }: Frames, groupFrames?: number): Corner[] {
  if (groupFrames !== undefined && !(Number.isInteger(groupFrames) && groupFrames >= 1)) {
    throw new InputError(`a group must be a whole number of frames from 1, not ${groupFrames}`);
  }
  const byKeys = groupFrames === undefined && keys?.includes(1, 1);
  const corners: Corner[] = [];
  for (let frame = 0; frame <= bits.length; frame++) {
    const opens = byKeys ? keys?.[frame] === 1 : frame % (groupFrames ?? USUAL_GROUP) === 0;
    if (opens || frame === 0 || frame === bits.length) corners.push({ frame, bits: cumulativeBits[frame] });
  }
  return corners;
}

/**
 * GOP smoothing: the video with each group's bits spread evenly over its frames. A viewer has to start one group
 * later. Without `groupFrames` the groups run from key frame to key frame, or are 12 frames if there are none.
 */
export function smoothVideo(video: Video, groupFrames?: number): Video {
  const { frames } = video;
  if (!frames) return video;
  const even = new Float64Array(frames.bits.length);
  let start = 0;
  for (const { frame: end } of groupCorners(frames, groupFrames).slice(1)) {
    const size = frames.bits.subarray(start, end).reduce((sum, bits) => sum + bits);
    even.fill(size / (end - start), start, end);
    start = end;
  }
  return variableRateVideo(even, frames.fps, frames.keys);
}
