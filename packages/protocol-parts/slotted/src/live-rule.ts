import type { Listen } from '@rondocast/model';
import type { Grid } from './grid.js';
import type { Cell, Recaster } from './recasts.js';
import type { TableChannel } from './table.js';

/** What latecomers get once an event is past its forecast: only the latest segments, or all of them. */
export type Overrun = 'roll' | 'extend';

/** How a live protocol uses its channels. Channel 0 carries the event as it happens. */
export interface LiveRule {
  /** The segments and slots of the forecast length. */
  readonly grid: Grid;
  readonly overrun: Overrun;
  /** The channels set aside for the forecast, the live one included. */
  readonly channels: number;
  /** Without it, each recast goes out in the last slot that is in time, on any channel. */
  readonly recaster?: Recaster;
  /** Recasts may use channel 0 once the forecast is over, so an overrun goes on live on the next unused channel. */
  readonly reusesLiveChannel?: boolean;
  /** Sent whether or not anyone needs it, but no segment before it exists. */
  readonly periodic?: readonly TableChannel[];
}

/** The time from which the live stream is on channel `rule.channels`. */
export function handover({ grid, reusesLiveChannel }: LiveRule): number {
  return reusesLiveChannel ? grid.segments * grid.slotLength : Infinity;
}

export function firstExtraChannel({ channels, reusesLiveChannel }: LiveRule): number {
  return channels + (reusesLiveChannel ? 1 : 0);
}

/**
 * The channels that extend a table to `segments`. As in fast broadcasting, each repeats as many segments as the
 * number of its first, so one more channel doubles the length that is served.
 */
export function* extensions(rule: LiveRule, segments: number): Generator<{ channel: number; first: number }> {
  let channel = firstExtraChannel(rule);
  for (let first = rule.grid.segments + 1; first <= segments; first *= 2) yield { channel: channel++, first };
}

/**
 * The next cell from `opening` on for a segment past the forecast. Such a segment is recast a whole number of
 * periods after the slot in which it was live.
 */
export function extensionCell(rule: LiveRule, segment: number, opening: number): Cell {
  const { channel, first } = [...extensions(rule, segment)].reduce((_, later) => later);
  return { channel, slot: segment - 1 + first * Math.ceil((opening - segment + 1) / first) };
}

/**
 * What a viewer listens to from slot `opening` on: each channel up to its entry in `lastSlots`, and the live stream
 * up to `length`, which is infinity while the event goes on.
 */
export function liveListens(
  rule: LiveRule,
  opening: number,
  lastSlots: readonly number[],
  length: number,
): Listen[] {
  const { slotLength } = rule.grid;
  const start = opening * slotLength;
  const switched = handover(rule);
  const ends = lastSlots.map((slot) => (slot + 1) * slotLength);
  ends[0] = Math.max(ends[0] ?? 0, Math.min(switched, length));
  const listens = ends.flatMap((end, channel) => ({ channel, start, end }));
  listens.push({ channel: rule.channels, start: Math.max(start, switched), end: length });
  return listens.filter((listen) => listen.end > listen.start);
}
