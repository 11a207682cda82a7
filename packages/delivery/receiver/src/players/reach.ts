import { type Cursor, PARALLEL_REQUESTS } from './cursor.js';
import type { Segment } from './segment-index.js';

/** The gateway gets at most this much beyond what a player has been given. It is wasted if the player stops. */
const READ_AHEAD_SECONDS = 6.1;

/** The segments that a player has asked for, and of those that it is about to, the ones that are `worthGetting` now. */
export function reachOf(cursor: Cursor, worthGetting: (segment: Segment) => boolean = () => true): Segment[] {
  const { next, trackSegments } = cursor;
  const segments: Segment[] = [];
  for (let number = next?.number ?? trackSegments.length; next && number < trackSegments.length; number++) {
    const segment = trackSegments[number];
    const isNear = segment.end <= next.start + READ_AHEAD_SECONDS;
    if (cursor.isAsking(segment) || (isNear && worthGetting(segment))) segments.push(segment);
    else if (number >= next.number + PARALLEL_REQUESTS) break;
  }
  return segments;
}
