import { greatestCommonDivisor } from '@rondocast/core';

/**
 * What a channel sends, slot after slot. A number is that segment every time, or silence for 0. A list gives its
 * entries one slot each in turn, so `[2, [4, 5]]` sends 2 4 2 5. Nesting keeps a rota small when its period is vast.
 */
export type Rota = number | readonly Rota[];

/** A segment that comes in the slots `phase`, `phase + period` and so on, counted from the channel's start. */
export interface Recurrence {
  readonly segment: number;
  readonly phase: number;
  readonly period: number;
}

/** The segments from `first` on, `count` of them, in turn. */
export function inTurn(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

/** The segment in `slot`, counted from the channel's start, or 0. */
export function segmentAt(rota: Rota, slot: number): number {
  let [part, turn] = [rota, slot];
  while (typeof part !== 'number') {
    const { length } = part;
    part = part[turn % length];
    turn = Math.floor(turn / length);
  }
  return part;
}

/** Calls `visit` for each entry that is not silence. */
export function forEachRecurrence(rota: Rota, visit: (recurrence: Recurrence) => void): void {
  const walk = (part: Rota, phase: number, period: number): void => {
    if (typeof part !== 'number') {
      part.forEach((entry, index) => walk(entry, phase + index * period, period * part.length));
    } else if (part > 0) visit({ segment: part, phase, period });
  };
  walk(rota, 0, 1);
}

/** The rota with every segment past `segments` silenced. */
export function firstSegments(rota: Rota, segments: number): Rota {
  if (typeof rota === 'number') return rota <= segments ? rota : 0;
  const parts = rota.map((part) => firstSegments(part, segments));
  return parts.every((part) => part === 0) ? 0 : parts;
}

/** One period, slot by slot, or nothing if that would take more than `mostEntries`. */
export function patternOf(rota: Rota, mostEntries: number): number[] | undefined {
  let length = 1;
  forEachRecurrence(rota, ({ period }) => {
    if (length <= mostEntries) length *= period / greatestCommonDivisor(length, period);
  });
  return length > mostEntries ? undefined : Array.from({ length }, (_, slot) => segmentAt(rota, slot));
}

/** The most segments past `played` that `slots` slots in a row can hold, wherever they begin. */
export function mostUnplayed(rota: Rota, slots: number, played: number): number {
  // To avoid allocating, the result packs two things: twice the count, plus 1 if one more slot could hold one
  // more segment.
  const count = (part: Rota, turns: number): number => {
    if (typeof part === 'number') return part <= played ? 0 : turns > 0 ? 2 : 1;
    const each = Math.floor(turns / part.length);
    const spare = turns % part.length;
    let [sure, possible] = [0, 0];
    for (const entry of part) {
      const result = count(entry, each);
      sure += result >> 1;
      possible += result & 1;
    }
    return 2 * (sure + Math.min(spare, possible)) + (possible > spare ? 1 : 0);
  };
  return count(rota, slots) >> 1;
}
