/**
 * Charts and reports as the text of files, with no browser.
 *
 * ```ts
 * import { writeFile } from 'node:fs/promises';
 * import { chartSvg, reportHtml } from '@rondocast/charts/node';
 *
 * await writeFile('figure.svg', chartSvg(chart));
 * await writeFile('report.html', reportHtml({ title: 'Results', blocks: [{ text: 'As expected.' }, { chart }] }));
 * ```
 *
 * @packageDocumentation
 */
import { parseHTML } from 'linkedom';
import type { Chart } from '../chart.js';
import { drawChart } from '../draw.js';
import { drawReport, type Report } from '../report.js';
import { svgText } from '../svg.js';

const newDocument = (): Document => parseHTML('<!doctype html><html><body></body></html>').document;

/** A standalone SVG file of one chart, or of several one under another. The width is in pixels, by default 760. */
export function chartSvg(
  charts: Chart | readonly Chart[],
  options: { readonly width?: number } = {},
): string {
  return `${svgText(drawChart(charts, { ...options, document: newDocument() }))}\n`;
}

/** One HTML page that has no script and loads nothing. */
export function reportHtml(report: Report): string {
  return drawReport(report, newDocument());
}
