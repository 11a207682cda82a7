import { type Setting, TIME_TOLERANCE } from '@rondocast/model';
import type { Size } from '@rondocast/slotted';

/** The options of a broadcast in which every viewer waits several slots. */
export interface DelayOptions extends Size {
  /** The length of the wait, in segments. */
  readonly delaySlots: number;
}

/** The delay when the options alone settle the size: all that fits in the wait, or `usual` if there is no wait. */
export function delayForSize(
  { video, limits }: Setting,
  given: Partial<Size>,
  usual: number,
): number | undefined {
  if (limits.wait === undefined) return (given.channels ?? given.segments) === undefined ? undefined : usual;
  if (given.segments === undefined) return undefined;
  const slots = Math.floor(((limits.wait + TIME_TOLERANCE / 10) * given.segments) / video.length);
  return Math.max(1, Math.min(slots, given.segments));
}
