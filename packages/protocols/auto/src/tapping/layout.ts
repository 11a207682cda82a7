import { TIME_TOLERANCE } from '@rondocast/model';
import { finestSlot, type Needs } from '../needs.js';

/** Media from `position` on, `size` long, both in slots. It only ever goes out at a multiple of its size. */
export interface Segment {
  readonly position: number;
  readonly size: number;
}

export interface TappingLayout {
  /** Seconds of media, from the start of the video. */
  readonly length: number;
  readonly slotLength: number;
  /** Whole slots in the wait. With none, the first slot of media is the opening, and is left out. */
  readonly delaySlots: number;
  /** Each is as long as the one before, or twice as long. */
  readonly segments: readonly Segment[];
  /** A whole number from 2, or infinity. */
  readonly clientChannels: number;
  readonly bufferSlots: number;
}

/**
 * Segments double in size after this many. A segment goes out early by up to its own size, so a larger number
 * here, with smaller segments, sends less.
 */
const SEGMENTS_PER_DOUBLING = 96;
/** A viewer's buffer should hold this many segments, unless the video would then need too many. */
const SEGMENTS_A_BUFFER = 16;
const MOST_SEGMENTS = 2048;

/** Cuts the first `length` seconds, or gives nothing for a viewer who cannot tap a stream while it plays another. */
export function layOutTapping(needs: Needs, length = needs.length): TappingLayout | undefined {
  const { wait, opening, clientBuffer } = needs;
  const longest = Math.max(clientBuffer / SEGMENTS_A_BUFFER, (2 * length) / MOST_SEGMENTS);
  const wanted = Math.max(finestSlot(needs), Math.min(wait / SEGMENTS_PER_DOUBLING, longest));
  const delaySlots = Math.floor(wait / wanted + 1e-9);
  const slotLength = delaySlots > 0 ? wait / delaySlots : opening;
  if (slotLength === 0 || needs.clientChannels < 2 || clientBuffer < Math.max(slotLength, longest))
    return undefined;

  const segments: Segment[] = [];
  let size = 1;
  for (let position = delaySlots > 0 ? 0 : 1; position * slotLength < length - TIME_TOLERANCE / 10;) {
    segments.push({ position, size });
    position += size;
    if (delaySlots + position >= 2 * size * SEGMENTS_PER_DOUBLING && 2 * size * slotLength <= longest)
      size *= 2;
  }
  const clientChannels = Math.floor(needs.clientChannels);
  return { length, slotLength, delaySlots, segments, clientChannels, bufferSlots: clientBuffer / slotLength };
}
