import type { Chart } from './chart.js';
import { drawChart } from './draw.js';
import { escapeMarkup, svgText } from './svg.js';
import { FONT } from './theme.js';

/** The content of a table's cell or of a field. Null and undefined are shown as empty. */
export type Cell = string | number | null | undefined;

/** One part of a report. Its text is always escaped, and never read as HTML. */
export type ReportBlock =
  | { readonly heading: string }
  | { readonly text: string }
  | { readonly code: string }
  | { readonly fields: Readonly<Record<string, Cell>> }
  | { readonly table: { readonly columns: readonly string[]; readonly rows: readonly (readonly Cell[])[] } }
  | { readonly chart: Chart };

/** What `reportHtml` makes a page of. */
export interface Report {
  /** The page's title and first heading. */
  readonly title: string;
  /** A line under the first heading. Default: none. */
  readonly subtitle?: string;
  /** The content, from top to bottom. */
  readonly blocks: readonly ReportBlock[];
}

const WIDTH = 860;

const STYLE = `
:root{color-scheme:light dark;--ink:#1b2029;--muted:#5b6472;--rule:#e6e8ec;--paper:#fff;--well:#f4f5f7}
@media screen and (prefers-color-scheme:dark){:root{--ink:#e8ebf0;--muted:#9aa4b2;--rule:#2a303a;--paper:#171b22;--well:#20252e}}
body{margin:0;background:var(--paper);color:var(--ink);font:15px/1.55 ${FONT}}
main{max-width:${WIDTH}px;margin:0 auto;padding:48px 20px 72px;overflow-wrap:anywhere}
h1{margin:0 0 8px;font-size:28px;line-height:1.2;letter-spacing:-.02em}
h2{margin:48px 0 12px;padding-top:20px;border-top:1px solid var(--rule);font-size:20px;letter-spacing:-.01em}
p{max-width:72ch}.muted,dt,th{color:var(--muted)}
pre{padding:12px 14px;border-radius:6px;background:var(--well);font-size:13px;line-height:1.5}
dl{display:grid;grid-template-columns:max-content 1fr;gap:4px 24px;margin:24px 0}dd{margin:0}
figure{margin:32px 0;break-inside:avoid}figcaption{margin-bottom:10px}figcaption b{display:block;font-size:16px}
pre,.scroll{overflow-x:auto}svg{display:block;width:100%;min-width:600px;height:auto}
table{width:100%;margin:16px 0;border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums;overflow-wrap:normal}
th,td{padding:6px 14px 6px 0;border-bottom:1px solid var(--rule);text-align:left;vertical-align:top}
th{font-size:13px;font-weight:500;vertical-align:bottom}td.number{white-space:nowrap}.number{text-align:right}
`;

const tag = (name: string, content: Cell, attributes = ''): string =>
  `<${name}${attributes}>${escapeMarkup(String(content ?? ''))}</${name}>`;

const scrolling = (html: string): string => `<div class="scroll" tabindex="0">${html}</div>`;

function tableHtml(columns: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const isNumber = (cell: Cell): boolean => /^([-−+]?[\d.,e+-]+ ?\S{0,5}|none|)$/.test(String(cell ?? ''));
  const classes = columns.map((_, index) =>
    rows.every((row) => isNumber(row[index])) ? ' class="number"' : '',
  );
  const line = (name: string, cells: readonly Cell[]): string =>
    `<tr>${classes.map((attributes, index) => tag(name, cells[index], attributes)).join('')}</tr>`;
  const body = rows.map((row) => line('td', row)).join('\n');
  return scrolling(`<table><thead>${line('th', columns)}</thead><tbody>\n${body}</tbody></table>`);
}

function blockHtml(block: ReportBlock, document: Document): string {
  if ('heading' in block) return tag('h2', block.heading);
  if ('text' in block) return tag('p', block.text);
  if ('code' in block) return tag('pre', block.code, ' tabindex="0"');
  if ('table' in block) return tableHtml(block.table.columns, block.table.rows);
  if ('fields' in block) {
    const given = Object.entries(block.fields).filter(([, value]) => (value ?? '') !== '');
    return `<dl>${given.map(([label, value]) => tag('dt', label) + tag('dd', value)).join('\n')}</dl>`;
  }
  const { chart } = block;
  const caption = tag('b', chart.title) + tag('span', chart.subtitle, ' class="muted"');
  const svg = svgText(drawChart(chart, { width: WIDTH, bare: true, document }));
  return `<figure><figcaption>${caption}</figcaption>${scrolling(svg)}</figure>`;
}

export function drawReport({ title, subtitle, blocks }: Report, document: Document): string {
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width,initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `${tag('title', title)}<style>${STYLE}</style></head><body><main>`,
    tag('h1', title) + (subtitle ? tag('p', subtitle, ' class="muted"') : ''),
    ...blocks.map((block) => blockHtml(block, document)),
    '</main></body></html>\n',
  ].join('\n');
}
