import { formatDuration, formatRequestRate, lowerBoundChannels } from '@rondocast/model';
import type { Chart, Heading } from './chart.js';
import { figureChart } from './figure.js';
import type { Point, Series } from './series.js';

/** What `rateChart` draws. */
export interface RateCurves extends Heading {
  /** The video's length in seconds. The lower bound is worked out from it and the wait. */
  readonly length: number;
  /** The longest wait in seconds. 0 is instant start. */
  readonly wait: number;
  /** One line for each protocol, as the planner's `rateCurve` gives it. */
  readonly curves: readonly {
    readonly protocol: string;
    /** Mean channels at each request rate. Rates are in requests a second, lowest first. */
    readonly points: readonly { readonly requestRate: number; readonly meanChannels: number }[];
    /** Which of the ten colours, from 0. Default: the next one. */
    readonly colour?: number;
  }[];
  /** Requests a second. Marks the demand that the reader asked about. */
  readonly requestRate?: number;
  /** A live event has no steady state, so the bound does not apply and is left out. */
  readonly live?: boolean;
}

const BOUND_POINTS = 64;

/** Mean bandwidth against request rate, over the lower bound. Curves far above the bound run off the top. */
export function rateChart({ length, wait, curves, requestRate, live, ...heading }: RateCurves): Chart {
  const points = curves.flatMap((curve) => curve.points);
  const rates = points.length > 1 ? points.map((point) => point.requestRate) : [1 / 3600, 1000 / 3600];
  const [least, most] = [Math.min(...rates), Math.max(...rates)];
  const bound = Array.from({ length: BOUND_POINTS + 1 }, (_, index) => {
    const rate = least * (most / least) ** (index / BOUND_POINTS);
    return { x: rate * 3600, y: lowerBoundChannels(length, wait, rate) };
  });
  const highest = (some: Readonly<typeof points>): number =>
    Math.max(0, ...some.map((point) => point.meanChannels));
  const cheapest = Math.min(...curves.map((curve) => highest(curve.points)));
  const ceiling = Math.ceil(Math.max(3 * bound[BOUND_POINTS].y, 1.3 * cheapest) / 2) * 2;
  const start = wait > 0 ? `a wait of at most ${formatDuration(wait)}` : 'instant start';
  return figureChart({
    title: 'Bandwidth against demand',
    subtitle: `A video of ${formatDuration(length)}, watched whole, with ${start}`,
    ...heading,
    x: { label: 'Requests an hour', log: true },
    y: { label: 'Streams, on average', domain: highest(points) > ceiling ? [0, ceiling] : undefined },
    series: [
      ...curves.map(({ protocol, points, colour }) => ({
        name: protocol,
        colour,
        points: points.map((point) => ({ x: point.requestRate * 3600, y: point.meanChannels })),
      })),
      ...(live ? [] : [{ name: 'lower bound', style: 'bound' as const, points: bound }]),
    ],
    markers: requestRate ? [{ x: requestRate * 3600, label: formatRequestRate(requestRate) }] : [],
  });
}

/** The server's bandwidth during one step of a timeline. */
interface TimelineStep {
  /** Seconds from the start of the run. */
  readonly start: number;
  /** Seconds from the start of the run. The next step starts here. */
  readonly end: number;
  /** The mean over the step, in multiples of the play rate. */
  readonly meanChannels: number;
  /** The most at any moment of the step, in multiples of the play rate. */
  readonly peakChannels: number;
}

/** What `timelineChart` draws. */
export interface Timeline extends Heading {
  /** As `simulate` gives it when asked for a `timelineStep`. */
  readonly timeline: readonly TimelineStep[];
  /** Drawn as a dashed line, unless it is absent or 0. */
  readonly lowerBoundChannels?: number;
}

/** The server's bandwidth over time: the mean of each step under its peak. */
export function timelineChart({ timeline, lowerBoundChannels: bound, title, subtitle }: Timeline): Chart {
  const corners = (key: 'meanChannels' | 'peakChannels'): Point[] =>
    timeline.flatMap((step) => [step.start, step.end].map((x) => ({ x, y: step[key] })));
  const ends = [timeline.at(0)?.start ?? 0, timeline.at(-1)?.end ?? 0];
  const level: Series[] = bound
    ? [
        {
          name: 'lower bound of the long-run mean',
          style: 'bound',
          points: ends.map((x) => ({ x, y: bound })),
        },
      ]
    : [];
  const [first] = timeline as readonly (TimelineStep | undefined)[];
  return figureChart({
    title: title ?? 'Bandwidth over time',
    subtitle: subtitle ?? (first && `In steps of ${formatDuration(first.end - first.start)}`),
    x: { label: 'Time', unit: 'duration' },
    y: { label: 'Streams' },
    height: 260,
    series: [
      { name: 'peak', style: 'backdrop', points: corners('peakChannels') },
      { name: 'mean', style: 'step', points: corners('meanChannels') },
      ...level,
    ],
  });
}
