import { formatDuration, type Frames, UnfitError } from '@rondocast/model';
import { type Feasible, feasibleLayouts } from './feasible.js';
import { keyFrameGap } from './key-frame-gap.js';
import type { SeriesLayout } from './layout.js';
import { PeakMeter, type Rated } from './peaks.js';
import { plainLayout, type Problem } from './problem.js';
import { longestSeries } from './series.js';
import { refinePhases, staggeredLayouts } from './stagger.js';

export interface Effort {
  /** The most series to try on seven channels. */
  readonly series: number;
  /** The most staggered layouts to try, and how many of the best then have their phases refined. */
  readonly staggered: number;
  readonly refined: number;
  /** Frames to go through for exact peaks while refining. */
  readonly work: number;
}

/** Enough for all 47,097 series of seven channels. */
export const THOROUGH: Effort = { series: 50_000, staggered: 4000, refined: 8, work: 6e7 };
export const QUICK: Effort = { series: 500, staggered: 200, refined: 2, work: 5e6 };

export interface Found {
  /** The thesis's layouts of least peak, best first. */
  readonly plain: readonly Rated[];
  /** The same with unit and phases searched too. The first is never worse than the first plain one. */
  readonly staggered: readonly Rated[];
}

/** A layout costs more to look at the more channels it has. */
const scaled = (count: number, { rules }: Problem): number =>
  Math.ceil(count * Math.min(1, (7 / rules.channels) ** 2));

/** Throws `UnfitError` when there are none. */
export function candidatesFor(problem: Problem, effort: Effort): Feasible {
  const feasible = feasibleLayouts(problem, scaled(effort.series, problem));
  if (feasible.layouts.length > 0) return feasible;
  const { rules, fps, wait } = problem;
  const { unit } = plainLayout(problem, longestSeries(rules));
  throw new UnfitError(
    unit > wait
      ? `waits ${formatDuration(unit / fps)} on ${rules.channels} channels, over the limit of ${formatDuration(wait / fps)}`
      : `cannot fill ${rules.channels} channels with so short a video`,
  );
}

function* take<T>(items: Iterable<T>, count: number): Generator<T> {
  for (const item of items) {
    if (count-- <= 0) return;
    yield item;
  }
}

/**
 * The `keep` layouts of least peak. Without `stagger` it is the thesis's search (section 3.4.3). The peak
 * is the server's, or with `forViewer` that of the channels which a viewer hears together (section 3.5).
 */
export function search(
  problem: Problem,
  frames: Frames,
  candidates: readonly SeriesLayout[],
  {
    effort,
    keep,
    stagger,
    forViewer,
  }: { effort: Effort; keep: number; stagger: boolean; forViewer: boolean },
): Found {
  const meter = new PeakMeter(frames, forViewer ? problem.rules.loaders : Infinity);
  const plain = meter.best(candidates, keep);
  if (plain.length === 0) throw new UnfitError('cannot work out the peak of a series with so long a period');
  if (!stagger) return { plain, staggered: plain };

  const gap = keyFrameGap(frames);
  const tried = take(staggeredLayouts(problem, candidates, gap), scaled(effort.staggered, problem));
  const starts = [...meter.best(tried, effort.refined), plain[0]].sort((a, b) => a.peak - b.peak);
  const lastWork = meter.work + effort.work;
  let attempts = scaled(effort.staggered, problem) * effort.refined;
  const canGoOn = (): boolean => meter.work < lastWork && attempts-- > 0;
  const refined = starts.map((start) => refinePhases(problem, meter, start, gap, canGoOn));
  return { plain, staggered: refined.sort((a, b) => a.peak - b.peak).slice(0, keep) };
}
