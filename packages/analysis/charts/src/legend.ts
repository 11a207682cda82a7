import type { LegendEntry } from './chart.js';
import { type Create, shorten, textWidth } from './svg.js';
import { POINTER, symbolPath } from './symbols.js';
import { INK, RAMP } from './theme.js';

export const DASHES = '5 4';

const ROW = 20;
const GAP = 16;
const WIDTHS = { line: 20, dashed: 20, dots: 10, area: 12, pointer: 10, ramp: 4 * RAMP.length };

function swatchOf(create: Create, { swatch, colour, symbol }: LegendEntry): SVGElement[] {
  const width = WIDTHS[swatch];
  if (swatch === 'area') return [create('rect', { y: -6, width, height: 12, rx: 2, fill: colour })];
  if (swatch === 'ramp') {
    return RAMP.map((fill, index) => create('rect', { x: 4 * index, y: -6, width: 4.5, height: 12, fill }));
  }
  const shape = swatch === 'pointer' ? POINTER : symbol;
  const dashes = swatch === 'dashed' ? DASHES : undefined;
  return [
    ...(swatch === 'line' || swatch === 'dashed'
      ? [
          create('path', {
            d: `M0 0h${width}`,
            stroke: colour,
            'stroke-width': 2,
            'stroke-dasharray': dashes,
          }),
        ]
      : []),
    ...(shape === undefined ? [] : [create('path', { d: symbolPath(shape, width / 2, 0), fill: colour })]),
  ];
}

/** The entries in rows that wrap at `width`. */
export function drawLegend(
  create: Create,
  entries: readonly LegendEntry[],
  width: number,
): { element: SVGElement; height: number } {
  let [x, y] = [0, ROW / 2];
  const items = entries.map((entry) => {
    const indent = WIDTHS[entry.swatch] + 6;
    const label = shorten(entry.label, 12, width - indent);
    const needed = indent + textWidth(label, 12);
    if (x > 0 && x + needed > width) [x, y] = [0, y + ROW];
    const transform = `translate(${Math.round(x)},${y})`;
    x += needed + GAP;
    const text = create('text', { x: indent, y: 4, fill: INK }, label);
    return create('g', { transform }, ...swatchOf(create, entry), text);
  });
  return { element: create('g', { class: 'legend' }, ...items), height: items.length > 0 ? y + ROW / 2 : 0 };
}
