import { type Markish, ruleX, text } from '@observablehq/plot';
import { type Axis, fitAxis, formatValue, horizontalAxis, ticksAcross, verticalAxis } from './axis.js';
import { barMarks } from './bars.js';
import { type Chart, type Heading, type LegendEntry, MARGINS, type Panel, type Span } from './chart.js';
import { looksOf, type NumericPoint, type Point, type Series, seriesMarks } from './series.js';
import { textWidth } from './svg.js';
import { MUTED, PAPER } from './theme.js';
import { thin } from './thin.js';

/** One pair of axes in a figure, with its data. */
export interface FigurePanel {
  /** Written above the panel. Default: none. */
  readonly title?: string;
  /** The lines or bars. Later ones are drawn over earlier ones. */
  readonly series: readonly Series[];
  /** The horizontal axis. In one of several panels, each key given here replaces the figure's. */
  readonly x?: Axis;
  /** The vertical axis. In one of several panels, each key given here replaces the figure's. */
  readonly y?: Axis;
  /** Labelled vertical lines. */
  readonly markers?: readonly { readonly x: number; readonly label: string }[];
}

/** What `figureChart` draws: `series` in one panel, or several `panels`. */
export interface Figure extends Heading, Partial<FigurePanel> {
  /** Written above the figure. It also names the figure for a screen reader. */
  readonly title: string;
  /** In place of `series`: several pairs of axes under one legend. */
  readonly panels?: readonly FigurePanel[];
  /** Default: 2 when there are several panels. */
  readonly columns?: number;
  /** Default: `bar` if any x is text, and otherwise `line`. */
  readonly kind?: 'line' | 'bar';
  /** The height of each panel in pixels. Default: half of its width, from 230 to 380. */
  readonly height?: number;
}

const isOnScale = (value: number, { log }: Axis): boolean => Number.isFinite(value) && (!log || value > 0);
const within = (value: number, [low, high]: Span): boolean =>
  value >= low - 1e-9 * Math.abs(low) && value <= high + 1e-9 * Math.abs(high);

function markerMarks(markers: FigurePanel['markers'] = [], share: (x: number) => number): Markish[] {
  return markers
    .filter(({ x }) => within(share(x), [0, 1]))
    .flatMap(({ x, label }, index) => {
      const side =
        share(x) > 0.7 ? ({ textAnchor: 'end', dx: -5 } as const) : ({ textAnchor: 'start', dx: 5 } as const);
      const look = {
        frameAnchor: 'top',
        dy: 4 + 14 * index,
        fill: MUTED,
        stroke: PAPER,
        strokeWidth: 4,
      } as const;
      return [
        ruleX([x], { stroke: MUTED, strokeDasharray: '2 3' }),
        text([x], { x: (at: number) => at, text: () => label, ...side, ...look }),
      ];
    });
}

function panelOf(panel: FigurePanel, figure: Figure, looks: Map<string, LegendEntry>, bars: boolean): Panel {
  const xAxis = { ...figure.x, ...panel.x };
  const yAxis = { ...figure.y, ...panel.y };
  const drawable = ({ x, y }: Point): boolean => isOnScale(y, yAxis) && (bars || isOnScale(Number(x), xAxis));
  const all = panel.series.map((series) => ({ ...series, points: series.points.filter(drawable) }));
  const points = all.flatMap((series) => series.points);
  const heights = points
    .flatMap(({ y, low = y, high = y }) => [y, low, high])
    .filter((y) => isOnScale(y, yAxis));
  const formatY = (value: number): string => formatValue(value, yAxis);

  const plot: Panel['plot'] = (width) => {
    const height = figure.height ?? Math.round(Math.max(230, Math.min(380, width * 0.5)));
    const y = fitAxis(yAxis, heights, Math.max(3, Math.floor(height / 46)), true);
    const floor = Math.max(0, y.scale.domain[0]);
    const marginLeft = Math.max(
      MARGINS.marginLeft,
      ...y.values.map((tick) => textWidth(y.format(tick), 11) + 9),
    );
    const pixels = width - marginLeft - MARGINS.marginRight;
    if (bars) {
      const { marks, count, marginBottom } = barMarks(all, {
        looks,
        pixels,
        floor,
        label: xAxis.label,
        formatY,
      });
      const frame = { height: height + marginBottom - MARGINS.marginBottom, marginLeft, marginBottom };
      return { ...frame, x: { domain: [0, count] }, y: y.scale, marks: [verticalAxis(y), marks] };
    }
    const x = fitAxis(
      xAxis,
      points.map((point) => Number(point.x)),
      ticksAcross(pixels),
    );
    const place = xAxis.log ? Math.log : (value: number): number => value;
    const [left, right] = x.scale.domain.map(place);
    const share = (value: number): number => (place(value) - left) / (right - left);
    const columnOf = (point: NumericPoint): number =>
      Math.max(-1, Math.min(pixels + 1, Math.floor(share(point.x) * pixels)));
    const marks = all.map(({ name, style, points }) => {
      const numeric = points.map((point) => ({ ...point, x: Number(point.x) }));
      return seriesMarks(style, style === 'dots' ? numeric : thin(numeric, columnOf), {
        look: looks.get(name) as LegendEntry,
        floor,
        inView: (point) => within(point.x, x.scale.domain) && within(point.y, y.scale.domain),
        describe: (point) => `${name}: ${formatY(point.y)} at ${formatValue(point.x, xAxis)}`,
      });
    });
    const axes = [verticalAxis(y), horizontalAxis(x)];
    return {
      height,
      marginLeft,
      x: x.scale,
      y: y.scale,
      marks: [axes, marks, markerMarks(panel.markers, share)],
    };
  };
  return { title: panel.title, yLabel: yAxis.label, plot };
}

/** Lines or bars of named series, in one panel or several. */
export function figureChart(figure: Figure): Chart {
  const { title, subtitle, series = [], markers, panels = [{ series, markers }] } = figure;
  const hasBars = (panel: FigurePanel): boolean =>
    figure.kind
      ? figure.kind === 'bar'
      : panel.series.some(({ points }) => points.some(({ x }) => typeof x === 'string'));
  const looks = looksOf(
    panels.flatMap((panel) => panel.series),
    panels.every(hasBars),
  );
  return {
    title,
    subtitle,
    legend: [...looks.values()],
    panels: panels.map((panel) => panelOf(panel, figure, looks, hasBars(panel))),
    columns: figure.columns ?? Math.min(2, panels.length),
  };
}
