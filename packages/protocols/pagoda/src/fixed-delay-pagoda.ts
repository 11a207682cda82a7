import { defineProtocol, option, type Setting } from '@rondocast/model';
import {
  chooseLanes,
  delayChoices,
  dueSlots,
  inTurn,
  type Lane,
  periodicDesign,
  type Rota,
  type Size,
  sizeOptions,
} from '@rondocast/slotted';
import { delayForSize, type DelayOptions } from './delay.js';

/** Fixed-delay pagoda broadcasting. */
export const fixedDelayPagoda = defineProtocol<DelayOptions>({
  name: 'fixed-delay-pagoda',
  summary: 'Makes every viewer wait, and uses that time to pack more segments into subchannels',
  source: 'Pâris, "A Fixed-Delay Broadcasting Protocol for Video-on-Demand"',
  options: {
    ...sizeOptions,
    delaySlots: option.count(
      'slots in the wait; by default the least that needs the fewest channels, or 4 with no wait to meet',
    ),
  },
  design(setting, given) {
    const delaySlots = given.delaySlots ?? delayForSize(setting, given, 4) ?? chooseDelay(setting, given);
    const { grid, lanes } = chooseLanes(setting, given, { delaySlots, pack, fill: true });
    const channels = lanes.map((lane) => ({ rota: rotaOf(lane, delaySlots), offset: lane.offset }));
    return periodicDesign<DelayOptions>(
      { channels: lanes.length, segments: grid.segments, delaySlots },
      grid,
      channels,
    );
  },
});

/** The segments on each of √`window` subchannels, when the first must come within `window` slots. */
function subchannels(window: number, left: number): number[] {
  const length = Math.round(Math.sqrt(window));
  let placed = 0;
  return Array.from({ length }, () => {
    const count = Math.min(Math.floor((window + placed) / length), left - placed);
    placed += count;
    return count;
  });
}

function pack(window: number, left: number): { count: number; span: number } {
  const counts = subchannels(window, left);
  return {
    count: counts.reduce((a, b) => a + b),
    span: counts.length * counts.reduce((a, b) => Math.max(a, b)),
  };
}

function rotaOf({ first, count, offset }: Lane, delaySlots: number): Rota {
  let next = first;
  return subchannels(dueSlots(first, delaySlots) - offset, count).map((size) => {
    next += size;
    return size > 0 ? inTurn(next - size, size) : 0;
  });
}

/**
 * Chooses the slots in the wait: up to the published 64, or up to 1,024 if that is the only way to keep to a
 * number of channels.
 */
function chooseDelay(setting: Setting, given: Partial<Size>): number {
  const channelsAt = (delaySlots: number): number =>
    chooseLanes(setting, {}, { delaySlots, pack }).lanes.length;
  const fewest = Math.min(...delayChoices(setting, 64, 8192).map(channelsAt));
  const target = Math.min(given.channels ?? fewest, setting.limits.maxChannels ?? Infinity);
  const choices = delayChoices(setting, 1024, 200_000);
  const leastFor = (channels: number): number | undefined =>
    choices.find((delay) => channelsAt(delay) <= channels);
  return leastFor(target) ?? leastFor(fewest) ?? 1;
}
