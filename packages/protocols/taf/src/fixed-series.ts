import { defineProtocol, type Design, type Setting } from '@rondocast/model';
import { broadcast } from './broadcast.js';
import { SERIES_OPTIONS } from './options.js';
import { MOST_CHANNELS, plainLayout, poseProblem } from './problem.js';
import { longestSeries, type SeriesRules } from './series.js';

/** The options of {@link cca}. */
export type CcaOptions = Required<SeriesRules>;
/** The options of {@link vbrB}, whose viewer receives every channel. */
export type VbrBOptions = Omit<CcaOptions, 'loaders'>;

function designLongest(setting: Setting, given: Partial<CcaOptions>): Design<CcaOptions> {
  const problem = poseProblem(setting, given);
  const { channels, loaders, cap } = problem.rules;
  return {
    options: { channels, loaders, ...(cap < Infinity && { cap }) },
    ...broadcast(problem, plainLayout(problem, longestSeries(problem.rules))),
  };
}

/** The longest segments that a viewer with a given number of loaders can follow. */
export const cca = defineProtocol<CcaOptions>({
  name: 'cca',
  summary: 'Client-centric broadcast: segments grow as fast as the channels of a viewer allow',
  source: 'Hua, Cai and Sheu, "Exploiting Client Bandwidth for More Efficient Video Broadcast"',
  options: SERIES_OPTIONS,
  design: designLongest,
});

/** Segments that double in length, for a viewer who can receive every channel. */
export const vbrB = defineProtocol<VbrBOptions>({
  name: 'vbr-b',
  summary: 'Broadcast of variable-rate video in segments that double in length',
  source: 'Saparilla, Ross and Reisslein, "Periodic Broadcasting with VBR-Encoded Video"',
  options: { channels: SERIES_OPTIONS.channels, cap: SERIES_OPTIONS.cap },
  design(setting, given) {
    const design = designLongest(setting, { ...given, loaders: MOST_CHANNELS });
    const { channels, cap } = design.options;
    return { ...design, options: { channels, ...(cap && { cap }) } };
  },
});
