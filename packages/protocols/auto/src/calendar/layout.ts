import { lowerBoundChannels, TIME_TOLERANCE } from '@rondocast/model';
import { type Reservations, reserve } from './reservations.js';

export interface CalendarLayout {
  readonly reservations: Reservations;
  /** Seconds, which is also the length of a segment. */
  readonly slotLength: number;
  /** The media that it covers. */
  readonly from: number;
  readonly to: number;
}

export interface CalendarNeeds {
  readonly from: number;
  readonly to: number;
  /** Seconds from a request until `from` is played. */
  readonly lead: number;
  readonly channels: number;
  readonly shortestSegment: number;
  readonly delaySlots?: number;
}

/**
 * Rounding to whole slots costs about 1 / `delaySlots` of a channel. This is the share of the total bandwidth
 * that it may cost.
 */
const ROUNDING_LOSS = 0.0065;
/** Time and memory grow with the segments, so more than the usual number are used only to fit a tight cap. */
const USUAL_SEGMENTS = 4200;
const MOST_SEGMENTS = 40_000;

/**
 * Two channels more than are needed when every slot has a request. Allowing more than that saves under 1% of
 * the mean.
 */
export function ampleChannels(length: number, lead: number): number {
  return Math.ceil(lowerBoundChannels(length, lead, Infinity) + 2);
}

/** Cuts the media into segments that fit the channels, or gives nothing if it finds no way. */
export function layOutCalendar(needs: CalendarNeeds): CalendarLayout | undefined {
  const { from, to, lead, channels } = needs;
  for (const delaySlots of needs.delaySlots ? [needs.delaySlots] : delaySlotChoices(needs)) {
    const slotLength = lead / delaySlots;
    const segments = Math.max(1, Math.ceil((to - from - TIME_TOLERANCE / 10) / slotLength));
    const reservations = segments <= MOST_SEGMENTS ? reserve({ channels, segments, delaySlots }) : undefined;
    if (reservations) return { reservations, slotLength, from, to };
  }
  return undefined;
}

/**
 * The numbers of slots in the wait to try: the usual one, then finer cuts, then a few coarser ones. Whether a
 * small number of segments fits the channels is partly luck, so a coarser cut sometimes does.
 */
function delaySlotChoices({ from, to, lead, shortestSegment }: CalendarNeeds): number[] {
  const length = to - from;
  const most = Math.min(Math.floor((lead + TIME_TOLERANCE) / shortestSegment), USUAL_SEGMENTS);
  const accurate = 1 / (ROUNDING_LOSS * lowerBoundChannels(length, lead, Infinity));
  const usual = Math.max(1, Math.floor(Math.min(accurate, (USUAL_SEGMENTS * lead) / length, most)));
  const finer = [1, 1.5, 2, 3, 4, 8].map((factor) => Math.min(most, Math.ceil(usual * factor)));
  return [...new Set([...finer, usual - 1, usual - 2])].filter((slots) => slots >= 1);
}
