import { areaY, line, ruleY } from '@observablehq/plot';
import { formatDuration } from '@rondocast/model';
import { type BufferLevel, type Schedule, viewerBuffer } from '@rondocast/verifier';
import { fitAxis, horizontalAxis, ticksAcross, verticalAxis } from './axis.js';
import { type Chart, type Heading, innerWidth, type LegendEntry, type Panel, type Span } from './chart.js';
import { DASHES } from './legend.js';
import { INK, seriesColour } from './theme.js';
import { thin } from './thin.js';

/** Whose buffer `bufferChart` draws, and over which times. */
export interface BufferOptions extends Heading {
  /** An index into the schedule's viewers. */
  readonly viewer: number;
  /** Clock times. Default: from the viewer's request to the end of its video. */
  readonly span?: Span;
  /** What `viewerBuffer` gives, for a caller that draws the same viewer many times. */
  readonly levels?: readonly BufferLevel[];
}

/** The video that one viewer has received and not yet played, over time, under its limit if it has one. */
export function bufferChart(
  schedule: Schedule,
  { viewer, span, levels, title, subtitle }: BufferOptions,
): Chart {
  const points = (levels ?? viewerBuffer(schedule, viewer)).map(({ time, held }) => ({ x: time, y: held }));
  const peak = points.reduce((most, { y }) => Math.max(most, y), 0);
  const limit = schedule.limits?.clientBuffer;
  // A limit far above the peak would flatten the curve.
  const limits = limit !== undefined && limit <= 3 * peak ? [limit] : [];
  const colour = seriesColour(0);

  const plot: Panel['plot'] = (width) => {
    const pixels = innerWidth(width);
    const times = points.map((point) => point.x);
    const x = fitAxis({ label: 'Time', unit: 'duration', domain: span }, times, ticksAcross(pixels));
    const y = fitAxis({ unit: 'duration' }, [Math.max(peak, 1), ...limits], 4, true);
    const [start, end] = x.scale.domain;
    const shown = thin(points, (point) =>
      Math.max(-1, Math.min(pixels, Math.floor(((point.x - start) / (end - start)) * pixels))),
    );
    const marks = [
      verticalAxis(y),
      horizontalAxis(x),
      areaY(shown, { x: 'x', y1: 0, y2: 'y', fill: colour, fillOpacity: 0.16, clip: true }),
      line(shown, { x: 'x', y: 'y', stroke: colour, strokeWidth: 1.8, clip: true }),
      ruleY(limits, { stroke: INK, strokeDasharray: DASHES }),
    ];
    return { height: 180, x: x.scale, y: y.scale, marks };
  };
  const legend: LegendEntry[] = [
    { label: 'buffer', colour, swatch: 'line' },
    { label: 'limit', colour: INK, swatch: 'dashed' },
  ];
  return {
    title: title ?? `Buffer of viewer ${viewer}`,
    subtitle:
      subtitle ?? (points.length > 0 ? `At most ${formatDuration(peak)} of video` : 'The viewer was refused'),
    legend: limits.length > 0 ? legend : [],
    panels: [{ yLabel: 'Video received and not yet played', plot }],
  };
}
