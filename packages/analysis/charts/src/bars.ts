import { axisX, type Markish, rect, ruleX } from '@observablehq/plot';
import { AXIS_STYLE } from './axis.js';
import { type LegendEntry, MARGINS } from './chart.js';
import type { Series } from './series.js';
import { shorten, textWidth } from './svg.js';
import { INK } from './theme.js';

interface Drawing {
  readonly looks: ReadonlyMap<string, LegendEntry>;
  /** Pixels between the margins. */
  readonly pixels: number;
  readonly floor: number;
  readonly label?: string;
  readonly formatY: (value: number) => string;
}

const LONGEST_LABEL = 120;

/** A group of bars for each category, with category i from i to i + 1 on a linear axis. */
export function barMarks(
  all: readonly Series[],
  { looks, pixels, floor, label, formatY }: Drawing,
): { marks: Markish[]; count: number; marginBottom: number } {
  const names = [...new Set(all.flatMap(({ points }) => points.map(({ x }) => String(x))))];
  const places = new Map(names.map((name, index) => [name, index]));
  const room = pixels / Math.max(1, names.length);
  const width = Math.min(0.78 / all.length, 56 / room);
  const bars = all.flatMap(({ name, points }, index) =>
    points.map((point) => {
      const middle = (places.get(String(point.x)) ?? 0) + 0.5 + (index - (all.length - 1) / 2) * width;
      const title = `${name}, ${point.x}: ${formatY(point.y)}`;
      return { ...point, middle, x1: middle - width * 0.46, x2: middle + width * 0.46, title, name };
    }),
  );
  const widest = names.reduce((most, name) => Math.max(most, textWidth(name, 11)), 0);
  const slanted = widest > room - 6;
  const marginBottom = MARGINS.marginBottom + (slanted ? 0.65 * Math.min(widest, LONGEST_LABEL) : 0);
  const ticks = names.map((_, index) => index + 0.5).filter((_, index) => index % Math.ceil(18 / room) === 0);
  const lowerEnd = ({ low = 0 }: { low?: number }): number => Math.max(low, floor);
  const marks = [
    axisX(ticks, {
      ...AXIS_STYLE,
      tickFormat: (tick: number) => shorten(names[Math.floor(tick)], 11, slanted ? LONGEST_LABEL : room),
      tickRotate: slanted ? -40 : 0,
      label: label ?? null,
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: marginBottom - 4,
    }),
    ...all.map(({ name }) =>
      rect(
        bars.filter((bar) => bar.name === name),
        { x1: 'x1', x2: 'x2', y1: floor, y2: 'y', fill: looks.get(name)?.colour, title: 'title', clip: true },
      ),
    ),
    ruleX(
      bars.filter(({ low, high }) => low !== undefined && high !== undefined),
      { x: 'middle', y1: lowerEnd, y2: 'high', stroke: INK, clip: true },
    ),
  ];
  return { marks, count: Math.max(1, names.length), marginBottom };
}
