/** Times and media positions this close, in seconds, count as equal. It absorbs rounding and nothing else. */
export const TIME_TOLERANCE = 1e-6;

/** The slot, from 0, that holds `time`. A boundary belongs to the slot it opens, however it was rounded. */
export function slotOf(time: number, slotLength: number): number {
  return Math.floor((time + TIME_TOLERANCE / 10) / slotLength);
}
