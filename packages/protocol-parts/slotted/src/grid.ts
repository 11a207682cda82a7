import { type Reception, slotOf, type Transmission } from '@rondocast/model';

/**
 * A video cut into equal segments, numbered from 1, and time cut into slots of the same length, numbered from 0.
 * A viewer who asks during slot s listens from slot s + 1 and plays from slot s + `delaySlots`.
 */
export interface Grid {
  /** The number of segments, from 1. */
  readonly segments: number;
  /** Seconds. */
  readonly slotLength: number;
  /** Slots from the slot of a request to the start of play, from 1. The longest wait is this many slots. */
  readonly delaySlots: number;
}

/** Cuts `length` seconds into `segments`. */
export function createGrid(length: number, segments: number, delaySlots = 1): Grid {
  return { segments, slotLength: length / segments, delaySlots };
}

/** How many slots after the slot of its request a viewer can still receive `segment`. */
export function dueSlots(segment: number, delaySlots: number): number {
  return segment + delaySlots - 1;
}

/** `count` segments from `segment` on, sent back to back from `slot` on. */
export function segmentRun(
  { slotLength }: Grid,
  channel: number,
  slot: number,
  segment: number,
  count = 1,
): Transmission {
  return {
    channel,
    start: slot * slotLength,
    end: (slot + count) * slotLength,
    from: (segment - 1) * slotLength,
    to: (segment - 1 + count) * slotLength,
  };
}

/** Answers requests in time order, asking `receive` once a slot so that its viewers share one reception. */
export function oncePerSlot(
  { slotLength }: Grid,
  receive: (requestSlot: number) => Reception,
): (time: number) => Reception {
  let last: { slot: number; reception: Reception } | undefined;
  return (time) => {
    const slot = slotOf(time, slotLength);
    if (last?.slot !== slot) last = { slot, reception: receive(slot) };
    return last.reception;
  };
}
