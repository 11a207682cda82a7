import { plot } from '@observablehq/plot';
import { type Chart, MARGINS, type Panel } from './chart.js';
import { drawLegend } from './legend.js';
import { type Create, creatorFor, px, SVG_NAMESPACE, wrap } from './svg.js';
import { DARK_STYLE, FONT, INK, MUTED, PAPER } from './theme.js';

/** How `drawChart` lays a chart out. */
export interface DrawOptions {
  /** Pixels, from 240. Default 760. */
  readonly width?: number;
  /** Leaves out the title, the background and the padding, for a page that has its own. Default false. */
  readonly bare?: boolean;
  /** The document in which the elements are made. Default: the browser's. */
  readonly document?: Document;
}

const PADDING = 20;
const COLUMN_GAP = 16;
const NARROWEST_PANEL = 280;

/** Places elements one under another. */
class Column {
  readonly elements: SVGElement[] = [];
  height = 0;

  constructor(
    readonly document: Document,
    readonly create: Create,
    readonly width: number,
  ) {}

  place(elements: readonly Node[], height: number, x = 0): void {
    this.elements.push(
      this.create('g', { transform: `translate(${px(x)},${px(this.height)})` }, ...elements),
    );
    this.height += height;
  }

  write(text: string | undefined, size: number, fill: string, weight?: number): void {
    for (const line of wrap(text ?? '', size * (weight ? 1.06 : 1), this.width)) {
      const attributes = { y: size, fill, 'font-size': size, 'font-weight': weight };
      this.place([this.create('text', attributes, line)], Math.round(size * 1.45));
    }
  }
}

function drawPanel(panel: Panel, { document, create }: Column, width: number): Column {
  const column = new Column(document, create, width);
  column.write(panel.title, 13, INK, 600);
  column.write(panel.yLabel, 12, MUTED);
  const options = { ...MARGINS, ...panel.plot(width) };
  const { marginLeft: x, marginTop: y, marginRight, marginBottom, height } = options;
  const drawn = plot({ ...options, width, document });
  // Plot gives its groups labels such as "y-axis tick", which a screen reader would read aloud to no purpose.
  for (const group of drawn.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
  const marks = [...drawn.children].filter(({ localName }) => localName !== 'style');
  const size = { width: width - x - marginRight, height: height - y - marginBottom };
  const area = create('rect', { class: 'plot-area', x, y, ...size, fill: 'none' });
  column.place([create('g', { 'text-anchor': 'middle', 'font-size': 11 }, area, ...marks)], height);
  return column;
}

function addChart(page: Column, chart: Chart, bare: boolean): void {
  if (!bare) {
    page.write(chart.title, 16, INK, 600);
    page.write(chart.subtitle, 12, MUTED);
    page.height += 8;
  }
  const legend = drawLegend(page.create, chart.legend, page.width);
  if (legend.height > 0) page.place([legend.element], legend.height + 10);
  const columns = Math.max(1, Math.min(chart.columns ?? 1, Math.floor(page.width / NARROWEST_PANEL)));
  const width = Math.floor((page.width - COLUMN_GAP * (columns - 1)) / columns);
  for (let first = 0; first < chart.panels.length; first += columns) {
    const row = chart.panels.slice(first, first + columns).map((panel) => drawPanel(panel, page, width));
    row.forEach(({ elements }, index) => page.place(elements, 0, index * (width + COLUMN_GAP)));
    page.height +=
      Math.max(...row.map(({ height }) => height)) + (first + columns < chart.panels.length ? 12 : 0);
  }
}

/**
 * Draws a chart, or several one under another, as one SVG element with its legends inside. It follows the
 * reader's light or dark mode. A `rect.plot-area` covers the data of each panel, for mapping a pointer to it.
 */
export function drawChart(charts: Chart | readonly Chart[], options: DrawOptions = {}): SVGElement {
  const { bare = false, document = globalThis.document } = options;
  const all = [charts].flat();
  const width = Math.max(240, Math.floor(options.width ?? 760));
  const padding = bare ? 0 : PADDING;
  const create = creatorFor(document);
  const page = new Column(document, create, width - 2 * padding);
  for (const chart of all) {
    if (page.height > 0) page.height += 28;
    addChart(page, chart, bare);
  }
  const height = Math.ceil(page.height + 1.5 * padding);
  return create(
    'svg',
    {
      xmlns: SVG_NAMESPACE,
      class: 'rondo-chart',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      'aria-label': all.flatMap(({ title, subtitle }) => [title, subtitle].filter(Boolean)).join('. '),
      'font-family': FONT,
      'font-size': 12,
    },
    create('style', {}, DARK_STYLE),
    ...(bare ? [] : [create('rect', { width, height, fill: PAPER })]),
    create('g', { transform: `translate(${padding},${padding})`, fill: INK }, ...page.elements),
  );
}
