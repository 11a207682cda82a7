import {
  INPUT_LIMITS,
  requiredWait,
  type Setting,
  TIME_TOLERANCE,
  tooManySegments,
  UnfitError,
} from '@rondocast/model';
import { type Loop, MOST_CHANNELS } from './loop.js';
import { type SeriesSegment, segmentsOf, type Series } from './series.js';

/** The options of a broadcast of the skyscraper kind. */
export interface SkyscraperOptions {
  /** Channels on the server, from 1 to 10,000. Default: the fewest that meet the wait. */
  readonly channels: number;
  /** Slots in the longest segment. Default: the most that the viewer's buffer allows. */
  readonly width: number;
}

/** How one video is cut into the segments of a series. */
export interface Fragmentation extends SkyscraperOptions {
  readonly segments: readonly SeriesSegment[];
  readonly slots: number;
  /** Seconds in a slot, which is the longest wait. */
  readonly slot: number;
  /** Seconds that a viewer holds at most. */
  readonly buffer: number;
}

export function loopsOf({ segments, slot }: Fragmentation, length: number): Loop[] {
  return segments.map(({ first, size, start }) => ({
    from: first * slot,
    to: Math.min(length, (first + size) * slot),
    period: size * slot,
    phase: start * slot,
  }));
}

/**
 * The fragmentations for one channel, two and so on, until one would pass a limit. They all share one growing
 * list of segments.
 */
export function* fragmentationsOf(series: Series, length: number, width: number): Generator<Fragmentation> {
  const segments: SeriesSegment[] = [];
  for (const segment of segmentsOf(series, width)) {
    const slots = segment.first + segment.size;
    const channels = segments.push(segment);
    if (channels > MOST_CHANNELS || slots > INPUT_LIMITS.segments) return;
    const slot = length / slots;
    yield {
      channels,
      width: segment.size,
      segments,
      slots,
      slot,
      buffer: (segment.size - 1) * slot,
    };
  }
}

/** Adds channels until the fragmentation is `enough`. Gives nothing if it would pass a limit first. */
function build(
  series: Series,
  length: number,
  width: number,
  enough: (fragmentation: Fragmentation) => boolean,
): Fragmentation | undefined {
  for (const fragmentation of fragmentationsOf(series, length, width))
    if (enough(fragmentation)) return fragmentation;
  return undefined;
}

/** The sizes in a series, smallest first. */
export function widthsOf(series: Series): number[] {
  const widths = new Set<number>();
  for (let channel = 0; series.size(channel) <= INPUT_LIMITS.segments; channel++)
    widths.add(series.size(channel));
  return [...widths];
}

/**
 * The fewest channels that meet the wait, and on them the widest segments that the viewer can take, which give
 * the shortest wait. A viewer with one channel can only take a width of 1.
 */
export function chooseFragmentation(
  series: Series,
  setting: Setting,
  given: Partial<SkyscraperOptions>,
): Fragmentation {
  const { video, limits, shortestSegment } = setting;
  const { clientChannels = Infinity, clientBuffer = Infinity } = limits;
  const wait = given.channels === undefined ? requiredWait(setting) : Infinity;
  if (wait === 0) throw new UnfitError('viewers wait for a slot to begin, so it cannot start instantly');
  if (video.length / wait > INPUT_LIMITS.segments) throw tooManySegments();
  const holdable = ({ buffer }: Fragmentation): boolean => buffer <= clientBuffer + TIME_TOLERANCE / 10;
  const enough = (fragmentation: Fragmentation): boolean =>
    given.channels === undefined
      ? fragmentation.slot <= wait + TIME_TOLERANCE / 10 && holdable(fragmentation)
      : fragmentation.channels === given.channels;
  const narrow = clientChannels < 2 ? 1 : undefined;

  if (given.channels !== undefined && (given.width !== undefined || (!narrow && clientBuffer === Infinity))) {
    const fragmentation = build(series, video.length, given.width ?? Infinity, enough);
    if (!fragmentation) throw tooManySegments();
    return fragmentation;
  }
  const fixed = given.width ?? narrow;
  const [best] = (fixed === undefined ? widthsOf(series) : [fixed])
    .flatMap((width) => build(series, video.length, width, enough) ?? [])
    .filter(
      (fragmentation) =>
        holdable(fragmentation) &&
        (given.channels !== undefined ||
          fragmentation.channels === 1 ||
          fragmentation.slot >= shortestSegment),
    )
    .sort((a, b) => a.channels - b.channels || b.slots - a.slots) as (Fragmentation | undefined)[];
  if (best) return best;
  throw new UnfitError(
    `the wait needs more than ${MOST_CHANNELS} channels, or segments too short for the network`,
  );
}
