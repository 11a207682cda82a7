import { lowerBoundChannels } from '@rondocast/model';
import { cbhd } from '@rondocast/protocol-cbhd';
import { ud } from '@rondocast/protocol-fast';
import { dyadic, tapping as streamTapping } from '@rondocast/protocol-merging';
import { batchingPeak } from './batching.js';
import { ampleChannels, layOutCalendar } from './calendar/layout.js';
import { layOutCarousels } from './carousels/layout.js';
import { borrowed, type Method, own } from './method.js';
import { finestSlot, type Needs } from './needs.js';
import type { Strategy } from './part.js';
import {
  afterOpening,
  batching,
  calendarAlone,
  carouselsAlone,
  tappingAlone,
  tappingThenCalendar,
  withCarousels,
} from './strategies.js';
import { layOutTapping } from './tapping/layout.js';

/**
 * The least time from a request until a calendar's first segment is due, as a share of the video. With less,
 * the calendar would need too many segments to stay near the lower bound.
 */
const LEAST_LEAD = 1 / 512;

/**
 * The methods that keep to `needs`, each made only when it is asked for. Those that cope best with a change
 * of demand come first. If one is known to come close to the lower bound at every rate, it is the only one
 * given.
 */
export function* candidates(needs: Needs, delaySlots?: number): Generator<Method, undefined> {
  const { length, wait, clientChannels, maxChannels, shortestSegment } = needs;
  const isSlotted = maxChannels < Infinity || wait >= Math.max(length * LEAST_LEAD, shortestSegment);
  const slotted = isSlotted || delaySlots !== undefined ? calendar(needs, delaySlots) : undefined;
  if (slotted) yield own(slotted);
  const hasSpareChannel = slotted && slotted.fixedChannels >= lowerBoundChannels(length, wait, Infinity) + 1;
  if (hasSpareChannel || delaySlots !== undefined) return;

  const needsOpening = maxChannels === Infinity && clientChannels > 1 && wait < finestSlot(needs);
  const rest = needsOpening ? { ...needs, wait: 0, opening: finestSlot(needs) } : needs;
  const whole = (strategy: Strategy): Method =>
    own(needsOpening ? afterOpening(wait, rest, strategy) : strategy);
  if (rest.opening < length) {
    const free = unlimited(rest);
    if (free) {
      yield whole(free);
      return;
    }
    for (const strategy of limited(rest)) yield whole(strategy);
  }
  if (clientChannels >= 1 && batchingPeak(needs) <= maxChannels) yield own(batching(needs));
  yield* others(needs);
}

/**
 * Viewers of a calendar receive every channel and keep everything. So they must be able to buffer the whole
 * video, and the calendar may use no more channels than one viewer can receive.
 */
function calendar(needs: Needs, delaySlots?: number): Strategy | undefined {
  const { length, wait, clientChannels, clientBuffer, maxChannels, shortestSegment } = needs;
  if (wait === 0 || clientBuffer < length) return undefined;
  const channels = Math.floor(Math.min(ampleChannels(length, wait), maxChannels, clientChannels));
  if (channels < lowerBoundChannels(length, wait, Infinity)) return undefined;
  const layout = layOutCalendar({ from: 0, to: length, lead: wait, channels, shortestSegment, delaySlots });
  return layout && calendarAlone(needs, layout);
}

function unlimited(needs: Needs): Strategy | undefined {
  const { length, wait, clientChannels, clientBuffer, maxChannels, shortestSegment } = needs;
  if (Math.min(clientChannels, maxChannels) < Infinity || clientBuffer < length) return undefined;
  const from = Math.max(length * LEAST_LEAD - wait, 2 * shortestSegment);
  if (from > length / 2) return undefined;
  const lead = wait + from;
  const head = layOutTapping(needs, from);
  const channels = ampleChannels(length, lead);
  const body = layOutCalendar({ from, to: length, lead, channels, shortestSegment });
  return head && body && tappingThenCalendar(needs, head, body);
}

function* limited(needs: Needs): Generator<Strategy> {
  const { wait, opening, clientBuffer, maxChannels, requestRate } = needs;
  if (clientBuffer === 0) return;
  const carousels = wait + opening > 0 ? layOutCarousels(needs) : undefined;
  const tapping = layOutTapping(needs);
  // A viewer can tap a stream that began up to one buffer earlier, and can join a batch that formed up to one
  // wait earlier. So tapping shares more only if the buffer is longer than the wait.
  const tappingSharesMore = clientBuffer > wait;
  const both = carousels && withCarousels(needs, carousels, tappingSharesMore ? tapping : undefined);
  if (both) yield both;
  // Switching between tapping and carousels has a cost. Using only one of them can do better, but only when
  // the expected rate is near the rate at which the switch would happen.
  const busyRate = both?.description.busyRate as number | undefined;
  const isClose =
    requestRate !== undefined && busyRate !== undefined && Math.abs(Math.log2(requestRate / busyRate)) < 2;
  if (carousels && isClose) yield carouselsAlone(needs, carousels);
  const batchesAreRare = requestRate !== undefined && requestRate * wait < 1;
  const mayPay = tappingSharesMore ? isClose || !carousels : batchesAreRare;
  if (tapping && maxChannels === Infinity && mayPay) yield tappingAlone(needs, tapping);
}

/** The other protocols that are the cheapest for some limits. None of them retunes a viewer. */
function* others(needs: Needs): Generator<Method> {
  const makers = [() => borrowed(cbhd, needs), () => borrowed(ud, needs)];
  // These two ignore `shortestSegment`, so they are tried only when there is none.
  if (needs.shortestSegment === 0)
    makers.push(
      () => borrowed(streamTapping, needs, 'stream tapping'),
      () => borrowed(dyadic, needs),
    );
  for (const make of makers) {
    const method = make();
    if (method) yield method;
  }
}
