import {
  broadcastScheduler,
  carousel,
  type Design,
  INPUT_LIMITS,
  type Json,
  type Reception,
  slotOf,
  tooManySegments,
  UnfitError,
} from '@rondocast/model';
import { type SeriesLayout, mostBuffered, spreadOf, startsOf } from './layout.js';
import { PeakMeter } from './peaks.js';
import { type Problem, usesEveryChannel } from './problem.js';
import { unitsOf } from './series.js';

export type Peaks = { peakBitsPerSecond: number | null; viewerPeakBitsPerSecond: number | null };

/** Gives the peaks of any layout for `problem`. One that cannot be worked out is null. */
export function peaksFor({ video, fps, rules }: Problem): (layout: SeriesLayout) => Peaks {
  const meter = video.frames && new PeakMeter(video.frames);
  const rate = (bits: number): number | null => (bits < Infinity ? bits * fps : null);
  return (layout) => {
    const peak = meter?.peak(layout) ?? rules.channels * video.bitsPerSecond;
    const viewerPeak =
      rules.loaders === rules.channels
        ? peak
        : (meter?.viewerPeak(layout, rules.loaders) ?? rules.loaders * video.bitsPerSecond);
    return { peakBitsPerSecond: rate(peak), viewerPeakBitsPerSecond: rate(viewerPeak) };
  };
}

/** Puts a layout on the air. `describeMore` adds to the account of it. */
export function broadcast(
  problem: Problem,
  layout: SeriesLayout,
  describeMore?: () => Record<string, Json>,
): Omit<Design, 'options'> {
  const { video, fps, length, rules } = problem;
  const { series, unit, phases } = layout;
  if (!usesEveryChannel(problem, layout))
    throw new UnfitError(`cannot fill ${series.length} channels with so short a video`);
  if (unitsOf(series) > INPUT_LIMITS.segments) throw tooManySegments(`${series.length} channels are past`);
  const starts = startsOf(layout);
  const lengths = series.map((size, channel) => Math.min(size * unit, length - starts[channel]));
  const [earliest, latest] = [Math.min(...phases), Math.max(...phases)];
  const wait = (unit + spreadOf(layout)) / fps;

  let shared: { slot: number; reception: Reception } | undefined;
  const tune = (time: number): Reception => {
    const slot = Math.max(0, -slotOf(earliest / fps - time, unit / fps));
    if (shared?.slot === slot) return shared.reception;
    // The thesis takes the earliest turn of each segment. The latest that is in time needs less buffer, and keeps
    // a viewer to its loaders where the earliest turns of two groups would overlap.
    let due = slot;
    const listens = series.map((size, channel) => {
      const start = (due - (due % size)) * unit + phases[channel];
      due += size;
      return { channel, start: start / fps, end: (start + lengths[channel]) / fps };
    });
    shared = { slot, reception: { play: (slot * unit + latest) / fps, listens } };
    return shared.reception;
  };
  return {
    guarantees: {
      wait,
      clientChannels: rules.loaders,
      clientBuffer: Math.min(mostBuffered(layout), length) / fps,
      maxChannels: series.length,
    },
    describe: () => ({
      series,
      ...peaksFor(problem)(layout),
      wait,
      firstSegment: unit / fps,
      ...(video.frames && { unitFrames: unit, phaseFrames: phases }),
      ...describeMore?.(),
    }),
    tune,
    createScheduler(output) {
      const carousels = series.map((size, channel) => {
        const [start, from] = [phases[channel], starts[channel]];
        const first = {
          channel,
          start: start / fps,
          end: (start + lengths[channel]) / fps,
          from: from / fps,
          to: (from + lengths[channel]) / fps,
        };
        return carousel(first, (size * unit) / fps);
      });
      return broadcastScheduler(output, carousels, tune);
    },
  };
}
