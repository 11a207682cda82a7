import type { Series } from './series.js';

/** A broadcast in full. Lengths are in frames, or in seconds for a constant-rate video. */
export interface SeriesLayout {
  readonly series: Series;
  readonly unit: number;
  /** How late each channel starts. The thesis has them all at 0. */
  readonly phases: readonly number[];
}

/** How much later than the earliest channel the latest one runs. Play is put off by as much. */
export const spreadOf = ({ phases }: SeriesLayout): number => Math.max(...phases) - Math.min(...phases);

/** Where each segment starts in the video. */
export function startsOf({ series, unit }: SeriesLayout): number[] {
  let units = 0;
  return series.map((size) => ((units += size) - size) * unit);
}

/**
 * Whether a viewer with `loaders` loaders can follow these phases. The loader that ends one group goes straight on
 * to open the next, so that channel must not run earlier.
 */
export function phasesFit(layout: SeriesLayout, loaders: number): boolean {
  const { phases, unit } = layout;
  const handsOver = (phase: number, channel: number): boolean =>
    channel === 0 || channel % loaders > 0 || phase >= phases[channel - 1];
  return Math.min(...phases) <= unit && spreadOf(layout) <= unit && phases.every(handsOver);
}

/** No segment arrives further ahead of its playing than this, so no viewer holds more. */
export function mostBuffered({ series, unit, phases }: SeriesLayout): number {
  const latest = Math.max(...phases);
  return Math.max(...series.map((size, channel) => (size - 1) * unit + latest - phases[channel]));
}
