import type { PlotOptions } from '@observablehq/plot';

export type Swatch = 'line' | 'dashed' | 'dots' | 'area' | 'ramp' | 'pointer';

export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  readonly swatch: Swatch;
  /** Chooses the shape of the point that marks a line. */
  readonly symbol?: number;
}

/** One pair of axes. */
export interface Panel {
  readonly title?: string;
  /** Observable Plot's options at a width in pixels. The vertical axis's label is set above it. */
  plot(width: number): PlotOptions & { readonly height: number };
  readonly yLabel?: string;
}

export interface Heading {
  readonly title?: string;
  readonly subtitle?: string;
}

/** A picture that is not yet drawn, and so fits any width. */
export interface Chart extends Heading {
  /** Also names the chart for a screen reader. */
  readonly title: string;
  readonly legend: readonly LegendEntry[];
  readonly panels: readonly Panel[];
  /** Panels side by side, where there is room. Default 1. */
  readonly columns?: number;
}

/** Pixels. The same in every chart, so that charts over the same times line up. */
export const MARGINS = { marginLeft: 52, marginRight: 20, marginTop: 8, marginBottom: 40 } as const;

export const innerWidth = (width: number): number => width - MARGINS.marginLeft - MARGINS.marginRight;

/** The part of an axis that is shown. */
export type Span = readonly [start: number, end: number];
