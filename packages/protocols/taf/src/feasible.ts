import { commonPeriod } from '@rondocast/multiplex';
import type { SeriesLayout } from './layout.js';
import { leastUnits, plainLayout, type Problem, usesEveryChannel } from './problem.js';
import { enumerateSeries, longestSeries, type Series, unitsOf } from './series.js';

/** Partial series to look at for each whole one that is wanted. */
const PATIENCE = 20;

export interface Feasible {
  readonly layouts: readonly SeriesLayout[];
  /** They are all that there are. */
  readonly complete: boolean;
}

/**
 * The thesis's layouts that start within the wait. Their number explodes past seven channels, so where there are
 * more than `most`, these are the ones with the shortest periods: the fewer ways the channels line up, the fewer
 * chances they have of a high peak.
 */
export function feasibleLayouts(problem: Problem, most: number): Feasible {
  const units = leastUnits(problem);
  const rules = {
    ...problem.rules,
    cap: Math.min(problem.rules.cap, problem.video.frames ? problem.length : Infinity),
  };
  const layoutsOf = (some: readonly Series[]): SeriesLayout[] =>
    some.map((series) => plainLayout(problem, series)).filter((layout) => usesEveryChannel(problem, layout));

  const all: Series[] = [];
  for (const series of enumerateSeries(rules, { leastUnits: units })) if (all.push(series) > most) break;
  if (all.length <= most) return { layouts: layoutsOf(all), complete: true };

  const longest = longestSeries(rules);
  const some = new Map<string, Series>(unitsOf(longest) >= units ? [[longest.join(), longest]] : []);
  const lastPeriod = Math.min(
    Number.MAX_SAFE_INTEGER,
    all.reduce((period, series) => Math.max(period, commonPeriod(series)), 1),
  );
  for (let longestPeriod = 1; some.size < most && longestPeriod < 2 * lastPeriod; longestPeriod *= 2) {
    for (const series of enumerateSeries(rules, {
      leastUnits: units,
      longestPeriod,
      patience: PATIENCE * most,
    })) {
      if (some.set(series.join(), series).size >= most) break;
    }
  }
  if (some.size === 0) for (const series of all.slice(0, most)) some.set(series.join(), series);
  return { layouts: layoutsOf([...some.values()]), complete: false };
}
