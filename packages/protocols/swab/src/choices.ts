import { type InputError, type Setting, tooManySegments } from '@rondocast/model';
import { MOST_CHANNELS } from './cluster.js';
import { createLayout, type SwabLayout } from './layout.js';

/** Seconds. Shorter slots are never chosen: the clock's tolerance would be a real share of them. */
const SHORTEST_SLOT = 1e-3;

export function tooManyChannels(): InputError {
  return tooManySegments(`more than ${MOST_CHANNELS} channels would pass`);
}

/** The layouts to choose among, from the fewest channels up: just one if `channels` is given. */
export function layoutChoices(
  { video, shortestSegment }: Setting,
  prefix: number,
  channels?: number,
): SwabLayout[] {
  if (channels !== undefined) {
    if (channels > MOST_CHANNELS) throw tooManyChannels();
    return [createLayout(video.length, channels, prefix)];
  }
  const floor = Math.max(shortestSegment, SHORTEST_SLOT);
  return Array.from({ length: MOST_CHANNELS }, (_, index) =>
    createLayout(video.length, index + 1, prefix),
  ).filter((layout) => layout.channels === 1 || layout.slot >= floor);
}
