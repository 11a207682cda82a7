import {
  ASSUMED_WAIT,
  formatDuration,
  INPUT_LIMITS,
  requiredWait,
  type Setting,
  slotOf,
  TIME_TOLERANCE,
  tooManySegments,
  UnfitError,
  type Video,
} from '@rondocast/model';
import type { SeriesLayout } from './layout.js';
import { longestSeries, type Series, type SeriesRules, unitsOf } from './series.js';

export const MOST_CHANNELS = 1000;

/** What a layout has to meet. Lengths are in frames, or in seconds for a constant-rate video. */
export interface Problem {
  readonly video: Video;
  /** Frames a second, or 1 for a constant-rate video: divide a length by it to get seconds. */
  readonly fps: number;
  readonly length: number;
  readonly rules: Required<SeriesRules>;
  readonly shortestUnit: number;
  /**
   * The longest wait, and so also the longest unit. Infinity when the channels are given and decide the wait.
   */
  readonly wait: number;
  readonly buffer: number;
}

const clockOf = ({ frames, length }: Video): { fps: number; length: number } =>
  frames ? { fps: frames.fps, length: frames.bits.length } : { fps: 1, length };

/** Equation 3.6, with the unit rounded as it really is. */
export const leastUnits = ({ length, wait }: Pick<Problem, 'length' | 'wait'>): number =>
  Math.ceil((length / wait) * (1 - 1e-12));

/** The thesis's layout. It does not say how to round: the unit is rounded up, and the last channel idles at its end. */
export function plainLayout({ video, length, shortestUnit }: Problem, series: Series): SeriesLayout {
  const exact = length / unitsOf(series);
  return {
    series,
    unit: Math.max(shortestUnit, video.frames ? Math.ceil(exact) : exact),
    phases: series.map(() => 0),
  };
}

/** Whether every channel has something to send. */
export const usesEveryChannel = ({ length }: Problem, { series, unit }: SeriesLayout): boolean =>
  unitsOf(series.slice(0, -1)) * unit < length - TIME_TOLERANCE;

/** Works out the rules from the limits. Without `channels`, it takes the fewest that meet the wait. */
export function poseProblem(setting: Setting, given: Partial<SeriesRules>): Problem {
  const { video, limits, shortestSegment } = setting;
  const { fps, length } = clockOf(video);
  const seconds = given.channels === undefined ? requiredWait(setting) : (limits.wait ?? Infinity);
  const wait = video.frames ? slotOf(seconds, 1 / fps) : seconds;
  if (wait <= 0)
    throw new UnfitError(
      `needs a wait ${video.frames ? 'of a frame or more' : 'above 0'}, for its first segment to come round`,
    );
  const shortestUnit = Math.min(
    length,
    video.frames ? Math.ceil(shortestSegment * fps - TIME_TOLERANCE) : shortestSegment,
  );
  if (shortestUnit > wait) {
    throw new UnfitError(
      `cannot start within ${formatDuration(seconds)} with segments of ${formatDuration(shortestSegment)} or more`,
    );
  }
  const loaders = given.loaders ?? Math.floor((limits.clientChannels ?? Infinity) + TIME_TOLERANCE);
  if (loaders < 1) throw new UnfitError('needs viewers who can receive a whole channel');
  const buffer = (limits.clientBuffer ?? Infinity) * fps;
  const cap = given.cap ?? (wait < Infinity ? Math.floor(buffer / wait) + 1 : Infinity);
  const rulesFor = (channels: number): Required<SeriesRules> => ({
    channels,
    loaders: Math.min(loaders, channels),
    cap,
  });

  const needed = leastUnits({ length, wait });
  if (needed > INPUT_LIMITS.segments) throw tooManySegments('so short a wait is past');
  let channels = given.channels ?? 1;
  while (given.channels === undefined && unitsOf(longestSeries(rulesFor(channels))) < needed) {
    if (++channels > MOST_CHANNELS) {
      throw new UnfitError(
        `needs more than ${MOST_CHANNELS} channels to start within ${formatDuration(seconds)}`,
      );
    }
  }
  return { video, fps, length, rules: rulesFor(channels), shortestUnit, wait, buffer };
}

/** A search among series needs a wait. With channels and no wait, it is the usual one or the shortest they allow. */
export function withWait(problem: Problem, setting: Setting): Problem {
  if (setting.limits.wait !== undefined || problem.wait < Infinity) return problem;
  const { unit } = plainLayout(problem, longestSeries(problem.rules));
  const wait = unit / problem.fps > ASSUMED_WAIT ? unit / problem.fps : requiredWait(setting);
  return poseProblem(
    { ...setting, limits: { ...setting.limits, wait } },
    { ...problem.rules, cap: finite(problem.rules.cap) },
  );
}

const finite = (value: number): number | undefined => (value < Infinity ? value : undefined);
