import { commonPeriod } from '@rondocast/multiplex';
import { type SeriesLayout, mostBuffered, phasesFit, spreadOf } from './layout.js';
import type { PeakMeter, Rated } from './peaks.js';
import { type Problem, usesEveryChannel } from './problem.js';

/** Phases are tried over one gap between key frames, or this many frames if that is less. */
export const WIDEST_SPREAD = 24;

/** The unit is rounded up to this many different multiples of the gap. */
const ALIGNED_UNITS = 3;

function fits(problem: Problem, layout: SeriesLayout): boolean {
  return (
    layout.unit + spreadOf(layout) <= problem.wait &&
    mostBuffered(layout) <= problem.buffer &&
    phasesFit(layout, problem.rules.loaders) &&
    usesEveryChannel(problem, layout)
  );
}

/**
 * Variants of the plain layouts with their phases spread evenly, short periods first. A unit that is a whole
 * number of key-frame gaps keeps channels that start apart from ever sending their key frames together.
 */
export function* staggeredLayouts(
  problem: Problem,
  plain: readonly SeriesLayout[],
  gap: number,
): Generator<SeriesLayout> {
  const byPeriod = plain
    .map((layout) => ({ layout, period: commonPeriod(layout.series) }))
    .sort((a, b) => a.period - b.period);
  for (const { layout } of byPeriod) {
    const { series } = layout;
    const aligned = Array.from(
      { length: ALIGNED_UNITS },
      (_, extra) => gap * (Math.ceil(layout.unit / gap) + extra),
    );
    for (const unit of new Set([...aligned, layout.unit])) {
      const room = Math.min(gap, WIDEST_SPREAD, unit + 1, problem.wait - unit + 1);
      const staggered = {
        series,
        unit,
        phases: series.map((_, channel) => Math.floor((channel * room) / series.length)),
      };
      if (room > 0 && fits(problem, staggered)) yield staggered;
    }
  }
}

/** Moves one channel, or swaps the phases of two, for as long as that lowers the peak and `canGoOn`. */
export function refinePhases(
  problem: Problem,
  meter: PeakMeter,
  start: Rated,
  gap: number,
  canGoOn: () => boolean,
): Rated {
  let best = start;
  const attempt = (phases: readonly number[]): void => {
    const layout = { ...best.layout, phases };
    if (!canGoOn() || !fits(problem, layout)) return;
    const peak = meter.peak(layout, best.peak);
    if (peak < best.peak) best = { layout, peak };
  };
  for (let before = Infinity; best.peak < before;) {
    before = best.peak;
    for (let channel = start.layout.series.length - 1; channel >= 0; channel--) {
      for (let phase = 0; phase < Math.min(gap, WIDEST_SPREAD); phase++) {
        const { phases } = best.layout;
        if (phase === phases[channel]) continue;
        const holder = phases.indexOf(phase);
        attempt(phases.with(channel, phase));
        if (holder >= 0) attempt(phases.with(channel, phase).with(holder, phases[channel]));
      }
    }
  }
  const earliest = Math.min(...best.layout.phases);
  return {
    peak: best.peak,
    layout: { ...best.layout, phases: best.layout.phases.map((phase) => phase - earliest) },
  };
}
