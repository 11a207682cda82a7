import { type Limits, requiredWait, type Setting, TIME_TOLERANCE, UnfitError } from '@rondocast/model';
import { geometricShare, leastGrowth } from './geometric.js';

/** The options of {@link permutationPyramid}. */
export interface PermutationPyramidOptions {
  /** Segments. Each has a channel of `subchannels` + `growth` times the play rate. */
  readonly channels: number;
  /** Staggered copies of each segment. */
  readonly subchannels: number;
  /** The length of each segment over that of the one before. */
  readonly growth: number;
}

export const MOST = { channels: 40, subchannels: 64, growth: 64 } as const;

/** With one subchannel, a viewer would receive faster than from a plain pyramid's channel. */
const FEWEST_SUBCHANNELS = 2;

/** Media seconds `from` to `to`. Some subchannel starts to send them every `gap` seconds. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly gap: number;
}

export function segmentOf(length: number, shape: PermutationPyramidOptions, index: number): Segment {
  const { channels, subchannels, growth } = shape;
  const [from, to] = [index, index + 1].map((count) => length * geometricShare(channels, growth, count));
  return { from, to, gap: (to - from) / (subchannels + growth) };
}

export function guaranteesOf(
  length: number,
  shape: PermutationPyramidOptions,
): Required<Omit<Limits, 'link'>> {
  const { channels, subchannels, growth } = shape;
  const gapOf = (index: number): number => (index < 0 ? 0 : segmentOf(length, shape, index).gap);
  return {
    wait: gapOf(0),
    clientChannels: 1 + growth / subchannels,
    clientBuffer: gapOf(channels - 1) + gapOf(channels - 2),
    maxChannels: channels * (subchannels + growth),
  };
}

const choices = (given: number | undefined, first: number, last: number): number[] =>
  given === undefined ? Array.from({ length: last - first + 1 }, (_, index) => first + index) : [given];

/** The shape that sends least within the wait and the viewer's limits. What the options fix is not searched. */
export function chooseShape(
  setting: Setting,
  given: Partial<PermutationPyramidOptions>,
): PermutationPyramidOptions {
  const { video, limits, shortestSegment } = setting;
  const { clientChannels = Infinity, clientBuffer = Infinity } = limits;
  const settled = given.channels !== undefined && given.growth !== undefined;
  const wait = settled ? (limits.wait ?? Infinity) : requiredWait(setting);
  if (wait === 0) throw new UnfitError('viewers wait for the first segment, so it cannot start instantly');

  let best: { shape: PermutationPyramidOptions; maxChannels: number } | undefined;
  for (const channels of choices(given.channels, 1, MOST.channels)) {
    for (const subchannels of choices(given.subchannels, FEWEST_SUBCHANNELS, MOST.subchannels)) {
      if (best && channels * (subchannels + 1) >= best.maxChannels) break;
      const meets = (growth: number): boolean =>
        segmentOf(video.length, { channels, subchannels, growth }, 0).gap <= wait;
      const shape = {
        channels,
        subchannels,
        growth: given.growth ?? (meets(1) ? 1 : leastGrowth(MOST.growth, meets)),
      };
      const needs = guaranteesOf(video.length, shape);
      const fits =
        needs.wait <= wait + TIME_TOLERANCE &&
        needs.clientChannels <= clientChannels &&
        needs.clientBuffer <= clientBuffer &&
        (settled || channels === 1 || segmentOf(video.length, shape, 0).to >= shortestSegment);
      if (fits && (!best || needs.maxChannels < best.maxChannels))
        best = { shape, maxChannels: needs.maxChannels };
    }
  }
  if (!best)
    throw new UnfitError("no number of channels and subchannels meets both the wait and the viewer's limits");
  return best.shape;
}
