import { peakOverlap } from '@rondocast/core';
import { INPUT_LIMITS, type Limits, type Setting, TIME_TOLERANCE } from '@rondocast/model';
import { createGrid, dueSlots, type Grid } from './grid.js';
import { chooseSize, greatestCount, MOST_CHANNELS, type Size } from './sizing.js';

/** When a viewer listens to a channel, and how much it takes from it. */
export interface Visit {
  /** Slots that the viewer lets pass before it tunes in. */
  readonly offset: number;
  /** Slots within which it then has all that it needs. */
  readonly span: number;
  /** The different segments on the channel. */
  readonly count: number;
}

/** A channel that carries `count` consecutive segments from `first` on. */
export interface Lane extends Visit {
  /** The lowest segment on the channel, counted from 1. */
  readonly first: number;
}

/** How {@link chooseLanes} shared the segments out among channels. */
export interface LaneLayout {
  /** The segments and slots. */
  readonly grid: Grid;
  /** One for each channel, in the order of their segments. */
  readonly lanes: readonly Lane[];
  /** The channels that a viewer can hear at once. May be infinity. */
  readonly tuners: number;
}

/** What a protocol tells {@link chooseLanes} about itself. */
export interface LaneRule {
  /** Default 1. */
  readonly delaySlots?: number;
  /** As in {@link chooseSize}. */
  readonly fill?: boolean;
  /**
   * What a channel holds of `left` segments, when the first of them must come within `window` slots. By default
   * it holds one for each slot, so that each channel has twice the segments of the one before.
   */
  readonly pack?: (window: number, left: number) => { count: number; span: number };
}

function oneEachSlot(window: number, left: number): { count: number; span: number } {
  const count = Math.min(window, left);
  return { count, span: count };
}

/**
 * Shares the segments out among channels, in order. A viewer who can receive only c channels tunes to each
 * one when it has finished with the one c places before it. A viewer with a small buffer tunes in as late as
 * it can. Both limits leave less time to receive a channel's segments, so each channel holds fewer and the
 * server needs more channels.
 */
export function chooseLanes(setting: Setting, given: Partial<Size>, rule: LaneRule = {}): LaneLayout {
  const { delaySlots = 1, pack = oneEachSlot } = rule;
  const { clientChannels = Infinity, clientBuffer = Infinity } = setting.limits;
  const tuners = Math.max(1, Math.floor(clientChannels + TIME_TOLERANCE));
  const gridOf = (segments: number): Grid => createGrid(setting.video.length, segments, delaySlots);

  const deal = (segments: number, widest: number): Lane[] => {
    const lanes: Lane[] = [];
    for (let first = 1; first <= segments && lanes.length <= MOST_CHANNELS;) {
      const before = lanes.length >= tuners ? lanes[lanes.length - tuners] : { offset: 0, span: 0 };
      const due = dueSlots(first, delaySlots);
      const window = Math.min(widest, due - before.offset - before.span);
      const { count, span } = pack(window, segments - first + 1);
      lanes.push({ first, count, offset: due - window, span });
      first += count;
    }
    return lanes;
  };
  const lanesFor = (segments: number): Lane[] => {
    const grid = gridOf(segments);
    const fits = (lanes: Lane[]): boolean =>
      bufferSlots(grid, lanes) * grid.slotLength <= clientBuffer + TIME_TOLERANCE;
    const free = deal(segments, Infinity);
    if (clientBuffer === Infinity || fits(free)) return free;
    const widest = greatestCount(dueSlots(segments, delaySlots), (width) => fits(deal(segments, width)));
    return deal(segments, Math.max(1, widest));
  };
  const channelsFor = (segments: number): number => lanesFor(segments).length;
  const capacity = (channels: number): number =>
    greatestCount(INPUT_LIMITS.segments + 1, (segments) => channelsFor(segments) <= channels);

  const { segments } = chooseSize(setting, given, { capacity, channelsFor, delaySlots, fill: rule.fill });
  return { grid: gridOf(segments), lanes: lanesFor(segments), tuners };
}

/** The most segments that a viewer holds if every channel delivers something new in each slot that it can. */
function bufferSlots({ delaySlots }: Grid, visits: readonly Visit[]): number {
  const slopes = [{ slot: delaySlots - 1, change: -1 }];
  for (const { offset, count } of visits) {
    slopes.push({ slot: offset, change: 1 }, { slot: offset + count, change: -1 });
  }
  let [most, held, slope, now] = [0, 0, 0, 0];
  for (const { slot, change } of slopes.sort((a, b) => a.slot - b.slot)) {
    held += slope * (slot - now);
    most = Math.max(most, held);
    slope += change;
    now = slot;
  }
  return most;
}

/** What holds for any schedule in which a viewer gets each channel's segments during its visit. */
export function visitGuarantees(grid: Grid, visits: readonly Visit[]): Required<Omit<Limits, 'link'>> {
  const { peak } = peakOverlap(
    visits.map(({ offset }) => offset),
    visits.map(({ offset, span }) => offset + span),
    visits.map(() => 1),
  );
  return {
    wait: grid.delaySlots * grid.slotLength,
    clientChannels: peak,
    clientBuffer: bufferSlots(grid, visits) * grid.slotLength,
    maxChannels: visits.length,
  };
}
