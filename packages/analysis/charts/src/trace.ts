import { areaY, line, rect, text } from '@observablehq/plot';
import { bitsBefore, formatBitRate, formatDuration, type Video } from '@rondocast/model';
import { fitAxis, type FittedAxis, horizontalAxis, ticksAcross, verticalAxis } from './axis.js';
import { type Chart, type Heading, type LegendEntry, MARGINS, type Panel } from './chart.js';
import { FAINT, MUTED, ON_COLOUR, RAMP, seriesColour } from './theme.js';
import { thin } from './thin.js';

/** What `traceChart` draws beside the video's bit rate. */
export interface TraceOptions extends Heading {
  /** Step lines over the trace, such as an envelope or a smoothed rate: `bits` a frame, for `frames` frames. */
  readonly envelopes?: readonly {
    readonly name: string;
    readonly steps: readonly { readonly frames: number; readonly bits: number }[];
    /** Where the first step begins. Below 0 for what is sent before play starts. Default 0. */
    readonly firstFrame?: number;
  }[];
  /** Ways to cut the video, each a strip under the trace: the position in seconds at which each segment ends. */
  readonly cuts?: readonly { readonly name: string; readonly ends: readonly number[] }[];
}

/** Wide enough for a bit rate. */
const marginLeft = 64;
const pixelsAt = (width: number): number => width - marginLeft - MARGINS.marginRight;

/** The largest frame and the mean of each of at most `most` equal stretches, as bit rates. */
function traceColumns(video: Video, most: number): { x: number; peak: number; mean: number }[] {
  const { fps = 1 / video.length, bits = [video.length * video.bitsPerSecond] } = video.frames ?? {};
  const count = Math.min(most, bits.length);
  const columns = Array.from({ length: count }, (_, column) => {
    const [first, end] = [column, column + 1].map((edge) => Math.round((edge * bits.length) / count));
    let largest = 0;
    for (let frame = first; frame < end; frame++) largest = Math.max(largest, bits[frame]);
    const size = bitsBefore(video, end / fps) - bitsBefore(video, first / fps);
    return { x: first / fps, peak: largest * fps, mean: (size * fps) / (end - first) };
  });
  return [...columns, { ...columns[count - 1], x: video.length }];
}

function strip(
  name: string,
  ends: readonly number[],
  length: number,
  axisAt: (width: number) => FittedAxis,
): Panel {
  const segments = ends.map((to, index) => ({
    from: index > 0 ? ends[index - 1] : 0,
    to,
    number: index + 1,
  }));
  type Segment = (typeof segments)[number];
  const plot: Panel['plot'] = (width) => {
    const size = ({ from, to }: Segment): number => ((to - from) / length) * pixelsAt(width);
    const marks = [
      RAMP.map((fill, shade) =>
        rect(
          segments.filter(
            ({ number }) => Math.floor(((number - 1) / segments.length) * RAMP.length) === shade,
          ),
          {
            x1: 'from',
            x2: (segment: Segment) => segment.to - (size(segment) > 3 ? (1.5 * length) / pixelsAt(width) : 0),
            fill,
            title: ({ number, from, to }: Segment) => `Segment ${number}: ${formatDuration(to - from)}`,
          },
        ),
      ),
      text(
        segments.filter((segment) => size(segment) > 8 * String(segment.number).length + 5),
        { x: ({ from, to }: Segment) => (from + to) / 2, text: 'number', fill: ON_COLOUR },
      ),
    ];
    return {
      height: 26,
      marginLeft,
      marginTop: 2,
      marginBottom: 2,
      x: { ...axisAt(width).scale, axis: null },
      marks,
    };
  };
  return { yLabel: name, plot };
}

/** A video's bit rate. Each pixel column shows its largest frame and its mean, so no peak is lost. */
export function traceChart(video: Video, options: TraceOptions = {}): Chart {
  const { envelopes = [], cuts = [] } = options;
  const fps = video.frames?.fps ?? 1;
  const lines = envelopes.map(({ steps, firstFrame = 0 }) => {
    let frame = firstFrame;
    return steps.flatMap(({ frames, bits }) =>
      [frame, (frame += frames)].map((at) => ({ x: at / fps, y: bits * fps })),
    );
  });
  const corners = lines.flat();
  const times = [0, video.length, ...corners.map(({ x }) => x)];
  const axisAt = (width: number): FittedAxis =>
    fitAxis({ label: 'Position in the video', unit: 'duration' }, times, ticksAcross(pixelsAt(width)));

  const plot: Panel['plot'] = (width) => {
    const pixels = pixelsAt(width);
    const columns = traceColumns(video, pixels);
    const x = axisAt(width);
    const y = fitAxis(
      { unit: 'bitRate' },
      [...columns.map(({ peak }) => peak), ...corners.map((at) => at.y)],
      6,
      true,
    );
    const area = { x: 'x', y1: 0, curve: 'step-after' } as const;
    const marks = [
      verticalAxis(y),
      horizontalAxis(x),
      areaY(columns, { ...area, y2: 'peak', fill: FAINT }),
      areaY(columns, { ...area, y2: 'mean', fill: MUTED }),
      lines.map((points, index) => {
        const shown = thin(points, (point) => Math.floor((point.x / video.length) * pixels));
        return line(shown, { x: 'x', y: 'y', stroke: seriesColour(index + 1), strokeWidth: 1.6 });
      }),
    ];
    return {
      height: Math.max(240, Math.min(340, Math.round(width / 2.4))),
      marginLeft,
      x: x.scale,
      y: y.scale,
      marks,
    };
  };
  const legend: LegendEntry[] = [
    ...envelopes.map(({ name }, index) => ({
      label: name,
      colour: seriesColour(index + 1),
      swatch: 'line' as const,
    })),
    { label: 'largest frames', colour: FAINT, swatch: 'area' },
    { label: 'mean', colour: MUTED, swatch: 'area' },
  ];
  return {
    title: options.title ?? 'Bit rate',
    subtitle:
      options.subtitle ??
      `${formatDuration(video.length)} at ${formatBitRate(video.bitsPerSecond)} on average`,
    legend,
    panels: [{ plot }, ...cuts.map(({ name, ends }) => strip(name, ends, video.length, axisAt))],
  };
}
