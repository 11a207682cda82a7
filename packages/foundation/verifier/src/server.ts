import { peakOverlap } from '@rondocast/core';
import { speedOf, TIME_TOLERANCE, type Transmission, type Video } from '@rondocast/model';
import { type Fault, figure } from './fault.js';
import type { Hearing } from './pieces.js';

function impossibility({ channel, start, end, from, to }: Transmission, video: Video, live: boolean): string {
  if (!Number.isInteger(channel) || channel < 0) return 'is not on a channel numbered from 0';
  if (!(start >= -TIME_TOLERANCE)) return 'starts before time 0';
  if (!(end >= start && end < Infinity)) return 'ends before it starts, or never';
  if (!(to >= from)) return 'sends its media backwards';
  if (end === start && to > from + TIME_TOLERANCE) return 'takes no time';
  if (from < -TIME_TOLERANCE || to > video.length + TIME_TOLERANCE) {
    return `reaches outside the ${figure(video.length)} s of the video`;
  }
  if (live && Math.max(from - start, to - end) > TIME_TOLERANCE) return 'sends live media before it exists';
  return '';
}

/** A fault if no server could send `transmission`. In a live event, media second x exists from time x. */
export function checkTransmission(
  transmission: Transmission,
  video: Video,
  live: boolean,
): Fault | undefined {
  const cause = impossibility(transmission, video, live);
  if (!cause) return undefined;
  const { channel, start, from, to } = transmission;
  const what = `media ${figure(from)} to ${figure(to)} s on channel ${channel} at ${figure(start)} s`;
  const message = `The transmission of ${what} ${cause}.`;
  return { kind: 'impossible-transmission', message, channel, position: from, time: start };
}

/** The most that `hearings` carry at once, in multiples of the play rate, and when they first do. */
export function peakChannels(hearings: Iterable<Hearing>): { peak: number; at: number } {
  const starts: number[] = [];
  const ends: number[] = [];
  const speeds: number[] = [];
  for (const { transmission, start, end } of hearings) {
    // Ending a hair early keeps back-to-back transmissions from overlapping by a rounding error.
    if (end - TIME_TOLERANCE <= start) continue;
    starts.push(start);
    ends.push(end - TIME_TOLERANCE);
    speeds.push(speedOf(transmission));
  }
  return peakOverlap(starts, ends, speeds);
}

/** A fault if the server's peak is over `limit`. */
export function checkServerChannels(
  { peak, at }: { peak: number; at: number },
  limit = Infinity,
): Fault | undefined {
  if (peak <= limit + TIME_TOLERANCE) return undefined;
  const message = `The server sends ${figure(peak)} channels at ${figure(at)} s, over the limit of ${figure(limit)}.`;
  return { kind: 'max-channels', message, time: at };
}
