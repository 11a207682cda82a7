import { harmonic } from '@rondocast/core';
import {
  broadcastScheduler,
  carousel,
  defineProtocol,
  option,
  type Reception,
  type Setting,
} from '@rondocast/model';
import {
  createGrid,
  delayChoices,
  dueSlots,
  type Grid,
  inTurn,
  segmentsForWait,
  type Size,
} from '@rondocast/slotted';
import { delayForSize, type DelayOptions } from './delay.js';
import { chooseSegments, harmonicSizeOptions } from './harmonic-design.js';

/** Polyharmonic broadcasting. Each segment has a stream of its own, just fast enough to arrive whole in time. */
export const polyharmonic = defineProtocol<DelayOptions>({
  name: 'polyharmonic',
  summary: 'Repeats each segment on a slow stream of its own, after a fixed wait',
  source: 'Pâris, Carter and Long, "A Low Bandwidth Broadcasting Protocol for Video on Demand"',
  options: {
    ...harmonicSizeOptions,
    delaySlots: option.count(
      'segments in the wait; by default 4, more to keep to a limit, or 1 with no wait to meet',
    ),
  },
  design(setting, given) {
    const delaySlots = given.delaySlots ?? delayForSize(setting, given, 1) ?? chooseDelay(setting, given);
    const segments = chooseSegments(setting, given, (count) => bandwidth(count, delaySlots), delaySlots);
    const grid = createGrid(setting.video.length, segments, delaySlots);
    const { slotLength } = grid;
    const periods = inTurn(1, segments).map((segment) => dueSlots(segment, delaySlots));
    const channels = bandwidth(segments, delaySlots);
    // A viewer joins every stream at once, in mid-segment, and leaves it when that point comes round again.
    const tune = (time: number): Reception => ({
      play: time + delaySlots * slotLength,
      listens: periods.map((period, channel) => ({ channel, start: time, end: time + period * slotLength })),
    });
    const stream = (period: number, channel: number): ReturnType<typeof carousel> =>
      carousel({
        channel,
        start: 0,
        end: period * slotLength,
        from: channel * slotLength,
        to: (channel + 1) * slotLength,
      });
    return {
      options: { segments, delaySlots },
      guarantees: {
        wait: delaySlots * slotLength,
        clientChannels: channels,
        clientBuffer: bufferSlots(grid) * slotLength,
        maxChannels: channels,
      },
      describe: () => ({
        segments,
        meanChannels: channels,
        channels: periods.map((slotsPerSegment, index) => ({
          start: 0,
          pattern: [index + 1],
          slotsPerSegment,
        })),
      }),
      tune,
      createScheduler: (output) => broadcastScheduler(output, periods.map(stream), tune),
    };
  },
});

function bandwidth(segments: number, delaySlots: number): number {
  return harmonic(dueSlots(segments, delaySlots)) - harmonic(delaySlots - 1);
}

/** The buffer is fullest as some segment begins to play, when each later stream has run for that segment's period. */
function bufferSlots({ segments, delaySlots }: Grid): number {
  let [most, rate] = [0, 0];
  for (let segment = segments; segment >= 1; segment--) {
    const period = dueSlots(segment, delaySlots);
    rate += 1 / period;
    most = Math.max(most, period * rate);
  }
  return most;
}

/** Each doubling of the delay doubles the streams and saves half as much as the one before. */
function chooseDelay(setting: Setting, given: Partial<Size>): number {
  const { maxChannels = Infinity, clientChannels = Infinity } = setting.limits;
  const cap = Math.min(given.channels ?? Infinity, maxChannels, clientChannels);
  const usual = given.channels === undefined ? Math.max(...delayChoices(setting, 4, 512)) : 1;
  const fits = (delay: number): boolean =>
    delay >= usual && bandwidth(segmentsForWait(setting, delay), delay) <= cap;
  const choices = delayChoices(setting, 64, 16_384);
  return choices.find(fits) ?? Math.max(...choices);
}
