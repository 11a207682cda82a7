/**
 * Charts of schedules, bandwidth, buffers and traces. The same chart is drawn in a browser, or saved as SVG or in
 * an HTML report by `@rondocast/charts/node`.
 *
 * ```ts
 * import { drawChart, figureChart } from '@rondocast/charts';
 *
 * const chart = figureChart({
 *   title: 'Fast broadcasting',
 *   x: { label: 'Channels', unit: 'count' },
 *   y: { label: 'Segments', log: true },
 *   series: [{ name: 'fast', points: [2, 4, 8].map((x) => ({ x, y: 2 ** x - 1 })) }],
 * });
 * document.body.append(drawChart(chart, { width: 640 }));
 * ```
 *
 * @packageDocumentation
 */
export type { Axis } from './axis.js';
export { rateChart, type RateCurves, type Timeline, timelineChart } from './bandwidth.js';
export { bufferChart, type BufferOptions } from './buffer.js';
export type { Chart, Heading, Span } from './chart.js';
export { drawChart, type DrawOptions } from './draw.js';
export { type Figure, figureChart, type FigurePanel } from './figure.js';
export type { Report, ReportBlock } from './report.js';
export { type ScheduleChart, scheduleChart, type ScheduleOptions } from './schedule/schedule.js';
export type { Point, Series } from './series.js';
export { svgText } from './svg.js';
export { formatClock } from './ticks.js';
export { traceChart, type TraceOptions } from './trace.js';
