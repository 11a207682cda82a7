/** Consecutive segments that take turns on one channel. */
export interface Cycle {
  /** The lowest segment, counted from 1. */
  readonly first: number;
  /** The number of segments, which is also the cycle's period in slots. */
  readonly count: number;
}

/** Picks the slot for a segment, from `opening` to `deadline`. */
export type SlotPicker = (segment: number, opening: number, deadline: number) => number;

const modulo = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/** Gives each segment the next slot in which fast broadcasting would send it. */
export function fixedCycle({ first, count }: Cycle): SlotPicker {
  return (segment, opening) => opening + modulo(segment - first - opening, count);
}

/**
 * The rule of universal distribution for one channel. Segments keep their order, so a busy channel is that of fast
 * broadcasting, but a channel that has fallen idle starts its next cycle as late as the newcomer allows.
 */
export function slidingCycle({ count }: Cycle): SlotPicker {
  let shift = 0;
  let lastBooked = -1;
  return (segment, opening, deadline) => {
    if (lastBooked < opening) shift = deadline - segment;
    const slot = deadline - modulo(deadline - segment - shift, count);
    lastBooked = Math.max(lastBooked, slot);
    return slot;
  };
}
