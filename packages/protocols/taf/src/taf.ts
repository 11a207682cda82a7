import { defineProtocol, type Json, option } from '@rondocast/model';
import { broadcast, peaksFor } from './broadcast.js';
import { type Choice, choose, optionsFor, type TafOptions } from './choose.js';
import { countsOption, SERIES_OPTIONS } from './options.js';
import type { Problem } from './problem.js';
import { candidatesFor, THOROUGH } from './search.js';

function describeSearch(
  { problem, found }: Choice,
  { plain, leastPeak }: Partial<TafOptions>,
): Record<string, Json> {
  if (!found) return {};
  const tried = { seriesTried: found.tried, exhaustive: found.complete };
  if (plain) return tried;
  const [{ layout, peak }] = found.plain;
  return {
    ...tried,
    plainSeries: layout.series,
    [leastPeak === 'viewer' ? 'plainViewerPeakBitsPerSecond' : 'plainPeakBitsPerSecond']: peak * problem.fps,
    gain: peak > 0 ? 1 - found.staggered[0].peak / peak : 0,
  };
}

function describeCandidates(problem: Problem): Record<string, Json> {
  const peaksOf = peaksFor(problem);
  const { layouts, complete } = candidatesFor(problem, THOROUGH);
  return {
    allCandidates: complete,
    candidates: layouts.map((layout) => ({
      series: layout.series,
      ...peaksOf(layout),
      wait: layout.unit / problem.fps,
    })),
  };
}

/** Of all the series that play without a stall, the one whose channels add up to the least peak for this video. */
export const taf = defineProtocol<TafOptions>({
  name: 'taf',
  summary: 'Trace-adaptive fragmentation: the broadcast series with the least peak bit rate for this video',
  source: 'Fulu Li, "Efficient Transmission Scheduling Schemes for Video-on-Demand Systems", chapter 3',
  options: {
    ...SERIES_OPTIONS,
    plain: option.flag("keep to the thesis's search; by default the unit and the phases are searched too"),
    leastPeak: option.choice('whose peak bit rate the series is chosen for; default server', [
      'server',
      'viewer',
    ]),
    candidates: option.flag(
      'also list every series that meets the limits, with its peaks under the plain search',
    ),
    series: countsOption('segment lengths in units of the first, such as 1,2,4,4; by default searched', 1),
    firstSegment: option.duration('the unit of a given series; by default searched'),
    phases: countsOption(
      'frames by which each channel of a given series starts late; by default searched',
      0,
    ),
  },
  design(setting, options) {
    const choice = choose(setting, options, 1);
    const { problem } = choice;
    const [layout] = choice.layouts;
    const describeMore = (): Record<string, Json> => ({
      ...describeSearch(choice, options),
      ...(options.candidates && describeCandidates(problem)),
    });
    return {
      options: { ...options, ...optionsFor(problem, layout) },
      ...broadcast(problem, layout, describeMore),
    };
  },
});
