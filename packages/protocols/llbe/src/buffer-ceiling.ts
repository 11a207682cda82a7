import { bitsBefore, type Video } from '@rondocast/model';
import { type Segment, speedOfSegment } from './segments.js';

/**
 * At a constant bit rate, small frames arrive faster than large ones. This is the most media seconds that a
 * channel can deliver, over any span of time, beyond what its mean speed would.
 */
function unevenness(video: Video, { from, to }: Segment): number {
  const { frames } = video;
  const firstBit = bitsBefore(video, from);
  const bits = bitsBefore(video, to) - firstBit;
  if (!frames || bits <= 0) return 0;
  let least = 0;
  let most = 0;
  for (let frame = Math.round(from * frames.fps) + 1; frame < Math.round(to * frames.fps); frame++) {
    const lead = frame / frames.fps - from - ((frames.cumulativeBits[frame] - firstBit) / bits) * (to - from);
    least = Math.min(least, lead);
    most = Math.max(most, lead);
  }
  return most - least;
}

/** Media seconds that no viewer's buffer exceeds, wherever in their rounds it joins the channels. */
export function bufferCeiling(video: Video, wait: number, segments: readonly Segment[]): number {
  const changes = [{ time: wait, speed: -1, jump: 0 }];
  for (const segment of segments) {
    const speed = speedOfSegment(segment);
    const jump = Math.min(unevenness(video, segment), segment.to - segment.from);
    changes.push(
      { time: segment.joinAfter, speed, jump },
      { time: segment.joinAfter + segment.period - jump / speed, speed: -speed, jump: 0 },
    );
  }
  let [most, held, speed, time] = [0, 0, 0, 0];
  for (const change of changes.sort((a, b) => a.time - b.time)) {
    held += speed * (change.time - time) + change.jump;
    speed += change.speed;
    time = change.time;
    most = Math.max(most, held);
  }
  return Math.min(most, video.length);
}
