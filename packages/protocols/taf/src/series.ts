import { firstIndex } from '@rondocast/core';
import { commonPeriod } from '@rondocast/multiplex';

/** The length of each segment, in units of the first. */
export type Series = readonly number[];

/** The limits that a series must keep to. */
export interface SeriesRules {
  /** The number of segments, each on its own channel. */
  readonly channels: number;
  /** Channels that a viewer receives at once, and so the size of a group of segments. Default all. */
  readonly loaders?: number;
  /** The longest segment allowed, in units. Default no cap. */
  readonly cap?: number;
}

export const unitsOf = (series: Series): number => series.reduce((sum, size) => sum + size, 0);

/**
 * The sizes that may follow `series`, by the three rules of section 3.4.1 of the thesis. Its equation 3.12 puts
 * the last segment of a group into the next one, so the group is found here as C⌊(i − 1)/C⌋ + 1.
 */
function nextSizes(series: Series, rules: SeriesRules): { least: number; most: number; step: number } {
  const { channels, loaders = channels, cap = Infinity } = rules;
  const least = series.at(-1) ?? 1;
  const first = series.length - (series.length % loaders);
  if (first === series.length) return { least, most: least, step: least };
  const step = series[first];
  let most = step;
  for (let index = first; index < series.length; index++) most += series[index];
  return { least, most: Math.min(most, step * Math.floor(cap / step)), step };
}

/** Each segment as long as it may be: the client-centric series, which is 1 2 4 … when there is one group. */
export function longestSeries(rules: SeriesRules): Series {
  const series: number[] = [];
  while (series.length < rules.channels) series.push(nextSizes(series, rules).most);
  return series;
}

/** Why `series` breaks the rules, or nothing if it keeps them. */
export function brokenRule(series: Series, rules: SeriesRules): string | undefined {
  for (const [index, size] of series.entries()) {
    const { least, most, step } = nextSizes(series.slice(0, index), rules);
    if (size >= least && size <= most && size % step === 0) continue;
    const allowed =
      least === most ? `${least}` : `from ${least} to ${most}${step > 1 ? ` in steps of ${step}` : ''}`;
    return `segment ${index + 1} must be ${allowed}, not ${size}`;
  }
  return undefined;
}

/** No series that starts with `series` has more units than this. */
function mostUnits(series: Series, rules: SeriesRules, cap: number): number {
  const { channels, loaders = channels } = rules;
  let [total, size, room] = [0, 1, 0];
  for (let index = 0; index < channels; index++) {
    const opens = index % loaders === 0;
    size = index < series.length ? series[index] : opens ? size : Math.min(room, cap);
    room = opens ? 2 * size : room + size;
    total += size;
  }
  return total;
}

/** Narrows what {@link enumerateSeries} gives. */
export interface SeriesFilter {
  /** Equation 3.6: fewer units would make the first segment too long for the wait. Default 0. */
  readonly leastUnits?: number;
  /** Only series whose channels all repeat together within this many units. Default any. */
  readonly longestPeriod?: number;
  /** Gives up after this many partial series. Default never. */
  readonly patience?: number;
}

/** Every series that plays without a stall, in the order of the thesis's Figure 3.4. */
export function enumerateSeries(rules: SeriesRules, filter: SeriesFilter = {}): Generator<Series> {
  const { leastUnits = 0, longestPeriod = Infinity } = filter;
  const cap = Math.min(rules.cap ?? Infinity, longestPeriod);
  let { patience = Infinity } = filter;
  const series: number[] = [];
  function* extend(period: number): Generator<Series> {
    if (series.length === rules.channels) {
      yield [...series];
      return;
    }
    const { least, most, step } = nextSizes(series, rules);
    const choices = Math.floor((Math.min(most, cap) - least) / step) + 1;
    const tooShort = firstIndex(
      choices,
      (choice) => mostUnits([...series, least + choice * step], rules, cap) >= leastUnits,
    );
    for (let size = least + tooShort * step; size <= Math.min(most, cap) && patience-- > 0; size += step) {
      const longer = commonPeriod([period, size]);
      if (longer > longestPeriod) continue;
      series.push(size);
      yield* extend(longer);
      series.pop();
    }
  }
  return extend(1);
}
