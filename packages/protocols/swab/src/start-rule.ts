import { type Limits, slotOf, TIME_TOLERANCE } from '@rondocast/model';
import type { SwabLayout } from './layout.js';

/** When the viewers of a layout may start playing. */
export interface StartRule {
  /** Starts are this many to a slot. Infinity is instant start. */
  readonly startsPerSlot: number;
  /** Seconds into a cluster. Anyone who would start later waits for the next cluster. Infinity if nobody does. */
  readonly latestStart: number;
  /** What a viewer then needs at most. */
  readonly guarantees: Required<Omit<Limits, 'maxChannels' | 'link'>>;
}

/**
 * A viewer who starts t seconds into a cluster buffers t seconds of media, and needs a second channel unless
 * t is 0. The paper makes every limited viewer wait for the next cluster. Here only those wait who would
 * otherwise break their limit.
 */
export function startRule(layout: SwabLayout, startsPerSlot: number, limits: Limits): StartRule {
  const { clientChannels = Infinity, clientBuffer = Infinity } = limits;
  const step = layout.slot / startsPerSlot;
  // FPB has no segment B to fetch ahead, so a start at the very end of a cluster is one of the next.
  const needed = layout.prefix === 0 ? layout.period - step : layout.period;
  const room = clientChannels < 2 ? 0 : clientBuffer;
  const limited = room < needed - TIME_TOLERANCE / 10;
  const affordable = step > 0 ? slotOf(room, step) * step : room;
  const held = limited ? affordable : needed;
  return {
    startsPerSlot,
    latestStart: limited ? held : Infinity,
    guarantees: {
      wait: limited ? layout.period - held : step,
      clientChannels: held > 0 ? 2 : 1,
      clientBuffer: held,
    },
  };
}

/** The opening of a reason or a notice. */
export const LIMITED_VIEWERS = "a viewer with one channel or a small buffer must wait for a cluster's start";
