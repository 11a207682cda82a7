import { firstIndex } from '@rondocast/core';
import {
  INPUT_LIMITS,
  option,
  type OptionSchema,
  requiredWait,
  type Setting,
  TIME_TOLERANCE,
  tooManySegments,
  UnfitError,
} from '@rondocast/model';

/** The two options that size a slotted protocol. Either one settles the other. */
export interface Size {
  /** Channels on the server, from 1 to 1,000. */
  readonly channels: number;
  /** Equal segments of the video, from 1 to 5 million. */
  readonly segments: number;
}

/** No design has more channels than this, however small the viewer's buffer. */
export const MOST_CHANNELS = 1000;

/** The schema of {@link Size}, for a protocol's `options`. */
export const sizeOptions: OptionSchema<Size> = {
  channels: option.count('channels on the server; by default the fewest that meet the wait', {
    max: MOST_CHANNELS,
  }),
  segments: option.count('equal segments; by default what the channels hold or the wait needs'),
};

/** Returns `segments`, or throws `InputError` if they are past the limit. */
export function checkSegments(segments: number): number {
  if (segments <= INPUT_LIMITS.segments) return segments;
  throw tooManySegments();
}

/** The fewest segments for which `delaySlots` slots last no longer than the wait. */
export function segmentsForWait(setting: Setting, delaySlots = 1): number {
  const wait = requiredWait(setting);
  if (wait === 0) throw new UnfitError('viewers wait for a slot to begin, so it cannot start instantly');
  const exact = (setting.video.length * delaySlots) / (wait + TIME_TOLERANCE / 10);
  return checkSegments(Math.max(1, Math.ceil(exact)));
}

/** The most segments that are worth choosing: within the input limit, and no shorter than the network likes. */
export function finestCut({ video, shortestSegment }: Setting): number {
  return Math.min(INPUT_LIMITS.segments, Math.floor((video.length + TIME_TOLERANCE) / shortestSegment));
}

/**
 * The delays worth trying, in slots: powers of two up to `mostDelaySlots` that cut the video into no more than
 * `mostSegments`. A delay of 1 is always among them, and alone if the wait outlasts the video.
 */
export function delayChoices(setting: Setting, mostDelaySlots: number, mostSegments: number): number[] {
  const most = Math.min(mostSegments, finestCut(setting));
  const plain = segmentsForWait(setting);
  const choices = [1];
  if (plain === 1) return choices;
  for (let delay = 2; delay <= mostDelaySlots && delay * plain <= most; delay *= 2) choices.push(delay);
  return choices;
}

/** What a protocol tells {@link chooseSize} about itself. */
export interface SizeRule {
  /** The segments that `channels` hold. Never falls as they grow, and may be infinity past the input limit. */
  readonly capacity: (channels: number) => number;
  /** The fewest channels that hold `segments`. By default it is found from `capacity`. */
  readonly channelsFor?: (segments: number) => number;
  /** Default 1. */
  readonly delaySlots?: number;
  /** Channels that are on the air anyway are filled, for a shorter wait. Otherwise the whole wait is used. */
  readonly fill?: boolean;
}

/** Settles the channels and segments from whichever of them was given, or else from the wait. */
export function chooseSize(setting: Setting, given: Partial<Size>, rule: SizeRule): Size {
  const { capacity, channelsFor = (segments) => fewestChannels(capacity, segments) } = rule;
  if (given.channels !== undefined && given.segments === undefined) {
    const segments = checkSegments(capacity(given.channels));
    if (segments === 0) throw new UnfitError(`it needs at least ${channelsFor(1)} channels`);
    return { channels: channelsFor(segments), segments };
  }
  const segments = checkSegments(given.segments ?? segmentsForWait(setting, rule.delaySlots));
  const channels = channelsFor(segments);
  if (channels > (given.channels ?? MOST_CHANNELS)) {
    throw new UnfitError(`${segments} segments need more than ${given.channels ?? MOST_CHANNELS} channels`);
  }
  if (!rule.fill || given.segments !== undefined) return { channels, segments };
  const filled = Math.max(segments, Math.min(capacity(channels), finestCut(setting)));
  return { channels, segments: channelsFor(filled) === channels ? filled : segments };
}

/**
 * Counts upwards and does not bisect, because `capacity` may have to build a table, and large tables are slow
 * to build.
 */
function fewestChannels(capacity: SizeRule['capacity'], segments: number): number {
  let channels = 1;
  while (channels <= MOST_CHANNELS && capacity(channels) < segments) channels++;
  return channels;
}

/** The greatest count from 1 to `most` that passes `test`, or 0. Smaller counts should pass too. */
export function greatestCount(most: number, test: (count: number) => boolean): number {
  return firstIndex(most, (index) => !test(index + 1));
}
