import { formatDuration, InputError, type Setting, TIME_TOLERANCE } from '@rondocast/model';
import { type SeriesLayout, phasesFit } from './layout.js';
import { plainLayout, poseProblem, type Problem, usesEveryChannel, withWait } from './problem.js';
import { candidatesFor, type Found, QUICK, search, THOROUGH } from './search.js';
import { brokenRule, longestSeries, type Series, unitsOf } from './series.js';

/** The options of {@link taf}. */
export interface TafOptions {
  /** Segments, each on its own channel, from 1 to 1,000. Default: the fewest that meet the wait. */
  channels: number;
  /** Channels that a viewer receives at once. Default: as many as the limits allow. */
  loaders: number;
  /** The longest segment, in units of the first. Default: what the viewer's buffer allows. */
  cap: number;
  /** Keep to the thesis's search. By default the unit and the phases are searched too. */
  plain: boolean;
  /** Whose peak bit rate the search lowers. */
  leastPeak: 'server' | 'viewer';
  /** Makes `describe` also list every series that meets the limits, with its peaks. Default false. */
  candidates: boolean;
  /** The segments' lengths in units of the first, such as 1, 2, 4, 4. Default: searched. */
  series: readonly number[];
  /** The unit in seconds. It needs `series`. Default: searched. */
  firstSegment: number;
  /** Frames by which each channel starts late. It needs `series`. Default: searched. */
  phases: readonly number[];
}

export interface Choice {
  readonly problem: Problem;
  /** Best first. */
  readonly layouts: readonly SeriesLayout[];
  /** Absent when there was nothing to search. */
  readonly found?: Found & { readonly tried: number; readonly complete: boolean };
}

/** The layout that the options spell out. */
function givenLayout(problem: Problem, series: Series, options: Partial<TafOptions>): SeriesLayout {
  const { video, fps, length, rules } = problem;
  const plain = plainLayout(problem, series);
  const { phases = plain.phases } = options;
  const unit =
    options.firstSegment === undefined
      ? plain.unit
      : video.frames
        ? Math.round(options.firstSegment * fps)
        : options.firstSegment;
  if (unit * unitsOf(series) < length - TIME_TOLERANCE || unit > 2 * length) {
    const range = `${formatDuration(plain.unit / fps)} to the length of the video`;
    throw new InputError(`taf option "firstSegment": must be from ${range} for this series`);
  }
  if (!video.frames && phases.some((phase) => phase > 0))
    throw new InputError('taf option "phases": a constant-rate video has no frames');
  const layout = { series, unit, phases };
  if (phases.length !== series.length || !phasesFit(layout, rules.loaders)) {
    throw new InputError(
      'taf option "phases": must be one for each channel, within a unit of each other, and not fall from one group to the next',
    );
  }
  return layout;
}

function poseForSeries(setting: Setting, series: Series, options: Partial<TafOptions>): Problem {
  if ((options.channels ?? series.length) !== series.length) {
    throw new InputError(
      `taf option "series": must have one size for each of the ${options.channels} channels`,
    );
  }
  const problem = poseProblem(setting, { ...options, channels: series.length, cap: options.cap ?? Infinity });
  const fault = brokenRule(series, problem.rules);
  if (fault) throw new InputError(`taf option "series": ${fault}`);
  return problem;
}

/** The `keep` best layouts for a title. What the options fix is not searched. */
export function choose(setting: Setting, options: Partial<TafOptions>, keep: number): Choice {
  const { frames } = setting.video;
  const { series, plain = false } = options;
  const fixed = options.firstSegment !== undefined || options.phases !== undefined;
  if (fixed && !series) throw new InputError('taf options "firstSegment" and "phases" need "series"');
  const problem = series
    ? poseForSeries(setting, series, options)
    : withWait(poseProblem(setting, options), setting);
  if (series) {
    const layout = givenLayout(problem, series, options);
    if (fixed || !frames || problem.wait === Infinity || !usesEveryChannel(problem, layout))
      return { problem, layouts: [layout] };
  }

  const effort = frames && (plain || options.channels !== undefined || series) ? THOROUGH : QUICK;
  const { layouts, complete } = series
    ? { layouts: [plainLayout(problem, series)], complete: true }
    : candidatesFor(problem, effort);
  if (!frames) {
    // At a constant rate all series have the same peak, so the shortest wait decides.
    const longest = longestSeries(problem.rules).join();
    return {
      problem,
      layouts: [layouts.find((layout) => layout.series.join() === longest) ?? layouts[layouts.length - 1]],
    };
  }
  if (!complete && effort === THOROUGH) {
    setting.notify(
      `There are too many series to try them all, so taf tried the ${layouts.length} with the shortest periods.`,
    );
  }
  const found = search(problem, frames, layouts, {
    effort,
    keep,
    stagger: !plain,
    forViewer: options.leastPeak === 'viewer',
  });
  return {
    problem,
    layouts: found.staggered.map(({ layout }) => layout),
    found: { ...found, tried: layouts.length, complete },
  };
}

/** The options that give `layout` again with no search. */
export function optionsFor(
  { rules, fps, video }: Problem,
  { series, unit, phases }: SeriesLayout,
): Partial<TafOptions> {
  return {
    channels: rules.channels,
    loaders: rules.loaders,
    series,
    firstSegment: unit / fps,
    ...(video.frames && { phases }),
  };
}
