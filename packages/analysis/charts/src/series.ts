import { areaY, line, type Markish, type RenderFunction, ruleX } from '@observablehq/plot';
import type { LegendEntry } from './chart.js';
import { DASHES } from './legend.js';
import { creatorFor } from './svg.js';
import { symbolPath } from './symbols.js';
import { FAINT, INK, seriesColour } from './theme.js';

/** One value of a series. */
export interface Point {
  /** The position on the horizontal axis. Text names a category, and turns the panel into a bar chart. */
  readonly x: number | string;
  /** The position on the vertical axis. */
  readonly y: number;
  /** The lower end of an error bar. The bar is drawn only if `high` is given too. */
  readonly low?: number;
  /** The upper end of an error bar. */
  readonly high?: number;
}

/** One line, or one set of bars. */
export interface Series {
  /** Series of the same name look the same in every panel. */
  readonly name: string;
  /** Joined in the order given. Those that are not finite are left out. */
  readonly points: readonly Point[];
  /**
   * Default `line`, which marks its points when they are few. `step` and `area` hold each value until the next.
   * `bound` is a dashed black line and `backdrop` a grey area. Both suit a reference that others are compared with.
   */
  readonly style?: 'line' | 'dashed' | 'dots' | 'step' | 'area' | 'bound' | 'backdrop';
  /** Which of the ten colours, from 0. Default: the next one. */
  readonly colour?: number;
}

export type NumericPoint = Point & { readonly x: number };

const MOST_MARKED_POINTS = 30;

/** How each name is drawn, in the order of first appearance. */
export function looksOf(all: readonly Series[], bars: boolean): Map<string, LegendEntry> {
  const looks = new Map<string, LegendEntry>();
  let next = 0;
  for (const { name: label, style = 'line', colour, points } of all) {
    if (looks.has(label)) continue;
    if (style === 'bound') looks.set(label, { label, colour: INK, swatch: bars ? 'area' : 'dashed' });
    else if (style === 'backdrop') looks.set(label, { label, colour: FAINT, swatch: 'area' });
    else {
      const index = colour ?? next++;
      const swatch = bars ? 'area' : style === 'step' ? 'line' : style;
      const few = points.length <= MOST_MARKED_POINTS && (style === 'line' || style === 'dashed');
      const symbol = few || style === 'dots' ? index : undefined;
      looks.set(label, { label, colour: seriesColour(index), swatch, symbol });
    }
  }
  return looks;
}

interface Drawing {
  readonly look: LegendEntry;
  /** The value at which an area's lower edge lies. */
  readonly floor: number;
  readonly inView: (point: NumericPoint) => boolean;
  readonly describe: (point: NumericPoint) => string;
}

function markers(points: readonly NumericPoint[], { look, inView, describe }: Drawing): RenderFunction {
  return (_index, { x, y }, _values, _dimensions, { document }) => {
    const create = creatorFor(document);
    const paths = points.filter(inView).map((point) => {
      const d = symbolPath(look.symbol ?? 0, x?.(point.x) as number, y?.(point.y) as number);
      return create('path', { d }, create('title', {}, describe(point)));
    });
    return create('g', { fill: look.colour }, ...paths);
  };
}

export function seriesMarks(
  style: Series['style'],
  points: readonly NumericPoint[],
  drawing: Drawing,
): Markish[] {
  const { colour, swatch, symbol } = drawing.look;
  const curve = style === 'step' || swatch === 'area' ? 'step-after' : 'linear';
  const strokeDasharray = swatch === 'dashed' ? DASHES : undefined;
  const strokeWidth = style === 'bound' || points.length > 200 ? 1.4 : 2;
  const stroked = {
    x: 'x',
    y: 'y',
    curve,
    stroke: colour,
    strokeWidth,
    strokeDasharray,
    clip: true,
  } as const;
  const filled = { x: 'x', y1: drawing.floor, y2: 'y', curve, fill: colour, clip: true } as const;
  const uncertain = points.filter(({ low, high }) => low !== undefined && high !== undefined);
  const lowerEnd = ({ low = 0 }: Point): number => Math.max(low, drawing.floor);
  return [
    swatch === 'area' ? areaY(points, { ...filled, fillOpacity: style === 'backdrop' ? 0.7 : 0.85 }) : null,
    swatch === 'line' || swatch === 'dashed' ? line(points, stroked) : null,
    uncertain.length > 0
      ? ruleX(uncertain, { x: 'x', y1: lowerEnd, y2: 'high', stroke: colour, clip: true })
      : null,
    symbol === undefined ? null : markers(points, drawing),
  ];
}
