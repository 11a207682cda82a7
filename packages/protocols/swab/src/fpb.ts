import { fibonacci } from '@rondocast/core';
import {
  defineProtocol,
  formatDuration,
  type Json,
  MOST_PATTERN_ENTRIES,
  option,
  requiredWait,
  type Setting,
  TIME_TOLERANCE,
  UnfitError,
} from '@rondocast/model';
import { fpbMeanChannels } from './bandwidth.js';
import { layoutChoices, tooManyChannels } from './choices.js';
import { MOST_CHANNELS, patternOf, segmentsOn } from './cluster.js';
import { parsimoniousFpb, periodicFpb, tuneFpb } from './fpb-scheduler.js';
import type { SwabLayout } from './layout.js';
import { LIMITED_VIEWERS, startRule } from './start-rule.js';

export const SOURCE = 'Guo, Gao, Towsley and Sen, "Smooth Workload Adaptive Broadcast"';

function layoutForWait(setting: Setting): SwabLayout {
  const { limits, video } = setting;
  const wait = requiredWait(setting);
  if (wait === 0) throw new UnfitError('viewers wait for a slot to begin, so it cannot start instantly');
  if (video.length / wait > segmentsOn(MOST_CHANNELS)) throw tooManyChannels();
  const choices = layoutChoices(setting, 0);
  const waits = choices.map((layout) => startRule(layout, 1, limits).guarantees.wait);
  const found = waits.findIndex((each) => each <= wait + TIME_TOLERANCE / 10);
  if (found >= 0) return choices[found];
  const least = Math.min(...waits);
  const cause =
    least > choices[choices.length - 1].slot ? LIMITED_VIEWERS : 'its segments would be too short';
  throw new UnfitError(`${cause}, so the wait cannot be held under ${formatDuration(least)}`);
}

function table({ channels }: SwabLayout): Json {
  return Array.from({ length: channels }, (_, index) => ({
    start: segmentsOn(index),
    pattern: fibonacci(channels) > MOST_PATTERN_ENTRIES ? undefined : patternOf(index + 1, channels),
  }));
}

/** Flexible Periodic Broadcast: channel n carries Fn equal segments, and a viewer hears two channels at most. */
export const fpb = defineProtocol({
  name: 'fpb',
  summary: 'Fibonacci broadcast for viewers on two channels',
  source: SOURCE,
  options: {
    channels: option.count('channels on the server; by default the fewest that meet the wait'),
    onDemand: option.flag('send only the segments that some viewer needs (parsimonious); off by default'),
  },
  design(setting, { channels, onDemand = false }) {
    const layout = channels === undefined ? layoutForWait(setting) : layoutChoices(setting, 0, channels)[0];
    const { latestStart, guarantees } = startRule(layout, 1, setting.limits);
    const { requestRate, video } = setting;
    const meanChannels = (): number | undefined => {
      if (!onDemand) return layout.channels;
      const known = requestRate !== undefined && latestStart === Infinity;
      return known ? fpbMeanChannels(layout.channels, requestRate * video.length) : undefined;
    };
    return {
      options: { channels: layout.channels, onDemand },
      guarantees: { ...guarantees, maxChannels: layout.channels },
      describe: () => ({
        segments: layout.segments,
        slotSeconds: layout.slot,
        periodSlots: fibonacci(layout.channels),
        meanChannels: meanChannels(),
        channels: table(layout),
      }),
      createScheduler: (output) =>
        onDemand
          ? parsimoniousFpb(output, () => layout, latestStart)
          : periodicFpb(output, layout, latestStart),
      ...(!onDemand && { tune: (time: number) => tuneFpb(layout, latestStart, time) }),
    };
  },
});
