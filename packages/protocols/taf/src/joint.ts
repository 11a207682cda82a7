import { createPlan, InputError, parseOptions, type Plan, type PlanRequest } from '@rondocast/model';
import { addCycle, commonPeriod, type Cycle, lostBits, type SharedLink } from '@rondocast/multiplex';
import { choose, optionsFor, type TafOptions } from './choose.js';
import { keyFrameGap } from './key-frame-gap.js';
import type { SeriesLayout } from './layout.js';
import { PeakMeter } from './peaks.js';
import { WIDEST_SPREAD } from './stagger.js';
import { taf } from './taf.js';

/** Layouts of least peak that each title brings to the choice. */
const SHORTLIST = 12;
/** Up to this many combinations are all tried. */
const MOST_COMBINATIONS = 256;
const PASSES = 3;
/** Loss is compared over the common period, or this much of it. */
const WALK_FRAMES = 2 ** 18;

/** The result of {@link chooseJointly}. */
export interface JointChoice {
  /** One for each title. */
  readonly plans: readonly Plan<TafOptions>[];
  /**
   * `exhaustive` tried every combination of the shortlists (equation 3.13), and `descent` changed one title at a
   * time. Titles that do not share a frame rate are chosen `separately`, each for its own least peak.
   */
  readonly search: 'exhaustive' | 'descent' | 'separately';
}

interface Title {
  readonly meter: PeakMeter;
  readonly layouts: readonly SeriesLayout[];
  /** The whole title may start late by fewer frames than this, to keep its key frames off the others'. */
  readonly shifts: number;
}

type Score = (cycles: readonly Cycle[], rest?: { load: Float64Array; period: number }) => number;

const periodOf = (cycles: readonly Cycle[]): number => commonPeriod(cycles.map(({ bits }) => bits.length));

function shifted({ shifts }: Title, layout: SeriesLayout): SeriesLayout[] {
  const earliest = Math.min(...layout.phases);
  return Array.from({ length: Math.min(shifts, layout.unit) }, (_, shift) => ({
    ...layout,
    phases: layout.phases.map((phase) => phase - earliest + shift),
  }));
}

function leastBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.indexOf(Math.min(...scores))];
}

function exhaustive(titles: readonly Title[], loss: Score): SeriesLayout[] {
  let combinations: SeriesLayout[][] = [[]];
  for (const title of titles) {
    const layouts = title.layouts.flatMap((layout) => shifted(title, layout));
    combinations = combinations.flatMap((some) => layouts.map((layout) => [...some, layout]));
  }
  return leastBy(combinations, (layouts) =>
    loss(layouts.flatMap((layout, index) => titles[index].meter.cycles(layout))),
  );
}

function descent(titles: readonly Title[], loss: Score, report: (done: number) => void): SeriesLayout[] {
  const chosen = titles.map(({ layouts }) => layouts[0]);
  for (let pass = 0, changed = true; pass < PASSES && changed; pass++) {
    changed = false;
    for (const [index, title] of titles.entries()) {
      const others = titles.flatMap(({ meter }, other) =>
        other === index ? [] : meter.cycles(chosen[other]),
      );
      const rest = { load: new Float64Array(WALK_FRAMES), period: periodOf(others) };
      for (const cycle of others) addCycle(rest.load, cycle);
      const lossWith = (layout: SeriesLayout): number => loss(title.meter.cycles(layout), rest);
      const reshaped = leastBy([chosen[index], ...title.layouts], lossWith);
      const best = leastBy([chosen[index], ...shifted(title, reshaped)], lossWith);
      changed ||= best !== chosen[index];
      chosen[index] = best;
      report((pass + (index + 1) / titles.length) / PASSES);
    }
  }
  return chosen;
}

/** Plans titles together for the least loss on one link. The choice allows for a shared buffer, not for prefetching. */
export function chooseJointly(
  requests: readonly PlanRequest[],
  link: SharedLink,
  onProgress?: (done: number) => void,
): JointChoice {
  if (!(link.bitsPerSecond > 0))
    throw new InputError(`the link's rate must be above 0, not ${link.bitsPerSecond}`);
  const clips = requests.flatMap(({ video }) => video.frames ?? []);
  if (clips.length === 0 || clips.length < requests.length || clips.some(({ fps }) => fps !== clips[0].fps)) {
    return { plans: requests.map((request) => createPlan(taf, request)), search: 'separately' };
  }
  const choices = requests.map(({ video, limits = {}, shortestSegment = 0, options: given = {} }, index) => {
    onProgress?.(index / requests.length / 2);
    const notices = new Set<string>();
    const options = parseOptions(taf, given);
    const setting = { video, limits, shortestSegment, notify: (notice: string) => notices.add(notice) };
    return { options, notices, ...choose(setting, options, SHORTLIST) };
  });
  const titles = choices.map(({ layouts, options }, index) => ({
    meter: new PeakMeter(clips[index]),
    layouts,
    shifts: options.plain || options.phases ? 1 : Math.min(keyFrameGap(clips[index]), WIDEST_SPREAD),
  }));
  const loss: Score = (cycles, rest) => {
    const frames = Math.min(WALK_FRAMES, commonPeriod([periodOf(cycles), rest?.period ?? 1]));
    const load = rest?.load.slice(0, frames) ?? new Float64Array(frames);
    for (const cycle of cycles) addCycle(load, cycle);
    let total = 0;
    for (let frame = 0; frame < frames; frame++) total += load[frame];
    return total > 0 ? lostBits(load, link.bitsPerSecond / clips[0].fps, link.bufferBits) / total : 0;
  };
  const few =
    titles.reduce((count, { layouts, shifts }) => count * layouts.length * shifts, 1) <= MOST_COMBINATIONS;
  const chosen = few
    ? exhaustive(titles, loss)
    : descent(titles, loss, (done) => onProgress?.((1 + done) / 2));
  const plans = chosen.map((layout, index) => {
    const { options, problem, notices } = choices[index];
    const plan = createPlan(taf, {
      ...requests[index],
      options: { ...options, ...optionsFor(problem, layout) },
    });
    return { ...plan, notices: [...notices] };
  });
  return { plans, search: few ? 'exhaustive' : 'descent' };
}
