import type { PlotOptions } from '@observablehq/plot';

/** The small picture beside a legend's label. `ramp` is the range of colours from a video's start to its end. */
export type Swatch = 'line' | 'dashed' | 'dots' | 'area' | 'ramp' | 'pointer';

/** One line of a legend, which also fixes how its series is drawn. */
export interface LegendEntry {
  /** The text beside the swatch. */
  readonly label: string;
  /** A CSS colour, as it is on a light background. */
  readonly colour: string;
  /** The kind of mark that the entry stands for. */
  readonly swatch: Swatch;
  /** Chooses the shape of the point that marks a line. */
  readonly symbol?: number;
}

/** One pair of axes. */
export interface Panel {
  /** Written above the panel. Default: none. */
  readonly title?: string;
  /** The options for Observable Plot that draw the panel at `width` pixels. */
  plot(width: number): PlotOptions & { readonly height: number };
  /** The title of the vertical axis, which is written above it. */
  readonly yLabel?: string;
}

/** The text above a chart. */
export interface Heading {
  /** Replaces the title that the chart would give itself. */
  readonly title?: string;
  /** A smaller line under the title. It replaces the chart's own. */
  readonly subtitle?: string;
}

/** A description of a picture. It is laid out only when drawn, so it fits any width. */
export interface Chart extends Heading {
  /** Also names the chart for a screen reader. */
  readonly title: string;
  /** Drawn once, above all the panels. It may be empty. */
  readonly legend: readonly LegendEntry[];
  /** Drawn from left to right, and then from top to bottom. */
  readonly panels: readonly Panel[];
  /** Panels side by side, where there is room. Default 1. */
  readonly columns?: number;
}

/** Pixels. The same in every chart, so that charts over the same times line up. */
export const MARGINS = { marginLeft: 52, marginRight: 20, marginTop: 8, marginBottom: 40 } as const;

export const innerWidth = (width: number): number => width - MARGINS.marginLeft - MARGINS.marginRight;

/** The part of an axis that is shown. */
export type Span = readonly [start: number, end: number];
