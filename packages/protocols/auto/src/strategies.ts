import type { Json, Limits, Reception } from '@rondocast/model';
import { Batching, batchingPeak } from './batching.js';
import type { CalendarLayout } from './calendar/layout.js';
import { calendarPart } from './calendar/part.js';
import { type CarouselLayout, speedOfLane } from './carousels/layout.js';
import { carouselPart } from './carousels/part.js';
import { busyRate } from './crossover.js';
import type { Needs } from './needs.js';
import type { Strategy } from './part.js';
import { RateSwitch } from './rate-switch.js';
import type { TappingLayout } from './tapping/layout.js';
import { Tapping } from './tapping/part.js';

function viewerGuarantees({ wait, length, clientChannels, clientBuffer }: Needs): Limits {
  return {
    wait,
    clientChannels: clientChannels < Infinity ? clientChannels : undefined,
    clientBuffer: Math.min(length, clientBuffer),
  };
}

function describeCalendar({ reservations, slotLength }: CalendarLayout): Record<string, Json> {
  const { segments, delaySlots, channels, reserved } = reservations;
  const reservedChannels = reserved.reduce((sum, { period }) => sum + 1 / period, 0);
  return { segments, segmentLength: slotLength, delaySlots, calendarChannels: channels, reservedChannels };
}

/**
 * Joins the receptions for two parts of the media. Play starts at the later of their times, which is safe
 * because each is also in time for any later start.
 */
function join(first: Reception, rest: Reception): Reception {
  return { play: Math.max(first.play, rest.play), listens: first.listens.concat(rest.listens) };
}

export function calendarAlone(needs: Needs, layout: CalendarLayout): Strategy {
  const { channels, delaySlots } = layout.reservations;
  return {
    options: { channels, delaySlots },
    guarantees: { ...viewerGuarantees(needs), clientChannels: channels, maxChannels: channels },
    description: { method: 'calendar', ...describeCalendar(layout) },
    fixedChannels: channels,
    start: (send) => calendarPart(layout, send),
  };
}

/** The start of the video is tapped. Playing it gives the calendar the lead that it needs for the rest. */
export function tappingThenCalendar(needs: Needs, tapping: TappingLayout, layout: CalendarLayout): Strategy {
  return {
    guarantees: viewerGuarantees(needs),
    description: { method: 'tapping, then calendar', tappedLength: layout.from, ...describeCalendar(layout) },
    fixedChannels: layout.reservations.channels,
    start(send, numbering) {
      const head = new Tapping(tapping, send, numbering);
      const body = calendarPart(layout, send);
      return {
        serve: (time) => join(head.serve(time), body.serve(time)),
        advance: (time) => body.advance?.(time),
      };
    },
  };
}

export function tappingAlone(needs: Needs, layout: TappingLayout): Strategy {
  return {
    guarantees: viewerGuarantees(needs),
    description: { method: 'tapping' },
    fixedChannels: 0,
    start: (send, numbering) => new Tapping(layout, send, numbering),
  };
}

export function batching(needs: Needs): Strategy {
  const { wait } = needs;
  const maxChannels = wait > 0 ? batchingPeak(needs) : undefined;
  return {
    guarantees: { wait, clientChannels: 1, clientBuffer: 0, maxChannels },
    description: { method: wait > 0 ? 'batching' : 'unicast' },
    fixedChannels: 0,
    start: (send, numbering) => new Batching(needs, send, numbering),
  };
}

export function carouselsAlone(needs: Needs, layout: CarouselLayout): Strategy {
  return withCarousels({ ...needs, maxChannels: layout.channels }, layout);
}

/** Carousels can serve anyone. In quiet times, viewers tap or batch instead, on the channels that those leave. */
export function withCarousels(needs: Needs, layout: CarouselLayout, tapping?: TappingLayout): Strategy {
  const { lanes, channels } = layout;
  const canBatch = needs.wait > 0 && needs.clientChannels >= 1;
  const room = tapping || canBatch ? Math.floor(needs.maxChannels - channels + 1e-9) : 0;
  const rate = room > 0 ? busyRate(tapping ? needs : { ...needs, clientBuffer: 0 }, layout, room) : undefined;
  return {
    guarantees: { ...viewerGuarantees(needs), maxChannels: room < Infinity ? channels + room : undefined },
    description: {
      method: rate ? `${tapping ? 'tapping' : 'batching'} or carousels` : 'carousels',
      busyRate: rate,
      carouselChannels: channels,
      lanes: lanes.map((lane) => ({ ...lane, speed: speedOfLane(lane) })),
    },
    fixedChannels: lanes.length,
    start(send, numbering) {
      const carousels = carouselPart(layout, needs.shortestSegment, send);
      if (!rate) return carousels;
      const quiet = tapping ? new Tapping(tapping, send, numbering) : new Batching(needs, send, numbering);
      const busy = new RateSwitch(rate, needs.length / 2, needs.requestRate);
      return {
        serve: (time) => (!busy.count(time) && quiet.admit(time, room) ? quiet : carousels).serve(time),
        advance: (time) => carousels.advance?.(time),
      };
    },
  };
}

/** Sends the opening to each viewer, or to each batch if there is a short wait, and leaves the rest to `rest`. */
export function afterOpening(wait: number, needs: Needs, rest: Strategy): Strategy {
  return {
    ...rest,
    guarantees: { ...rest.guarantees, wait, maxChannels: undefined },
    description: { ...rest.description, opening: needs.opening },
    start(send, numbering) {
      const openings = new Batching({ ...needs, wait, length: needs.opening }, send, (index) =>
        numbering(2 * index),
      );
      const body = rest.start(send, (index) => numbering(2 * index + 1));
      let latest: Reception | undefined;
      return {
        serve(time) {
          const opening = openings.serve(time);
          if (latest?.play !== opening.play)
            latest = { ...join(opening, body.serve(opening.play)), play: opening.play };
          return latest;
        },
        advance: (time) => body.advance?.(time),
      };
    },
  };
}
