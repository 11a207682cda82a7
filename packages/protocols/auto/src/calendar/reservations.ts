import { harmonic } from '@rondocast/core';

/** One channel's worth of room in slots `phase`, `phase + period`, and so on for ever. */
export interface SlotSequence {
  readonly period: number;
  readonly phase: number;
}

export interface CalendarSize {
  readonly channels: number;
  readonly segments: number;
  /** Segment i, from 0, must go out within `delaySlots + i` slots of a request. That is its window. */
  readonly delaySlots: number;
}

/** A periodic broadcast that would serve a request in every slot. Its sequences fill the channels exactly. */
export interface Reservations extends CalendarSize {
  /** For each segment, a sequence whose period is within the segment's window. */
  readonly reserved: readonly SlotSequence[];
  readonly spare: readonly SlotSequence[];
}

/**
 * How much of a segment's window may be wasted in order to take a free sequence with a long period. That
 * keeps sequences with short periods whole, and later segments can split those more exactly. No one value
 * packs every calendar best, so each is tried.
 */
const ALLOWED_WASTE = [0.005, 0.002, 0, 0.01];

/** Packs the segments into the channels, or gives nothing if it cannot. */
export function reserve(size: CalendarSize): Reservations | undefined {
  const { channels, segments, delaySlots } = size;
  const density = harmonic(delaySlots + segments - 1) - harmonic(delaySlots - 1);
  // Pack into as few channels as possible. The others are then free in every slot, and can carry unbroken
  // streams.
  for (let packed = Math.ceil(density - 1e-9); packed <= channels; packed++) {
    for (const allowedWaste of ALLOWED_WASTE) {
      const reservations = split({ ...size, channels: packed }, allowedWaste);
      if (!reservations) continue;
      const whole = Array.from({ length: channels - packed }, () => ({ period: 1, phase: 0 }));
      return { ...reservations, channels, spare: [...reservations.spare, ...whole] };
    }
  }
  return undefined;
}

/**
 * Recursive frequency splitting, but by one prime factor at a time, so that the sequences left free have
 * shorter periods.
 */
function split(size: CalendarSize, allowedWaste: number): Reservations | undefined {
  const free = new Map<number, { phases: number[]; bonus: number }>();
  const release = (period: number, phase: number): void => {
    const kind = free.get(period);
    if (kind) kind.phases.push(phase);
    else free.set(period, { phases: [phase], bonus: allowedWaste * Math.log(period) });
  };
  for (let channel = 0; channel < size.channels; channel++) release(1, 0);

  const reserved: SlotSequence[] = [];
  for (let window = size.delaySlots; reserved.length < size.segments; window++) {
    let period = 0;
    let leastWaste = Infinity;
    for (const [candidate, { bonus }] of free) {
      const waste = (window % candidate) / window - bonus;
      if (waste < leastWaste || (waste === leastWaste && candidate > period)) {
        period = candidate;
        leastWaste = waste;
      }
    }
    const phases = free.get(period)?.phases;
    const phase = phases?.pop();
    if (phase === undefined) return undefined;
    if (phases?.length === 0) free.delete(period);
    for (const factor of primeFactors(Math.floor(window / period))) {
      for (let turn = factor - 1; turn > 0; turn--) release(period * factor, phase + turn * period);
      period *= factor;
    }
    reserved.push({ period, phase });
  }
  const spare = [...free].flatMap(([period, { phases }]) => phases.map((phase) => ({ period, phase })));
  return { ...size, reserved, spare };
}

function primeFactors(whole: number): number[] {
  const factors: number[] = [];
  let rest = whole;
  for (let factor = 2; factor * factor <= rest; factor++) {
    for (; rest % factor === 0; rest /= factor) factors.push(factor);
  }
  return rest > 1 ? [...factors, rest] : factors;
}

/** The last slot of `sequence` up to `slot`. */
export function lastSlot({ period, phase }: SlotSequence, slot: number): number {
  return phase + period * Math.floor((slot - phase) / period);
}
