import { axisY, type RenderFunction } from '@observablehq/plot';
import { formatDuration, InputError } from '@rondocast/model';
import type { Schedule } from '@rondocast/verifier';
import { AXIS_STYLE, fitAxis, horizontalAxis, ticksAcross } from '../axis.js';
import {
  type Chart,
  type Heading,
  innerWidth,
  type LegendEntry,
  MARGINS,
  type Panel,
  type Span,
} from '../chart.js';
import { type Create, creatorFor, px, textWidth } from '../svg.js';
import { POINTER, symbolPath } from '../symbols.js';
import { FAINT, INK, MUTED, ON_COLOUR, RAMP, seriesColour } from '../theme.js';
import { formatClock, linearStep } from '../ticks.js';
import { type Block, blocksBeyond, lanesOf, segmentLength, splitBlocks } from './lanes.js';
import { type Band, type Canvas, paint, xOf } from './paint.js';

/** What `scheduleChart` picks out and shows. */
export interface ScheduleOptions extends Heading {
  /** An index into the schedule's viewers. What it listens to is in colour, and the rest is grey. */
  readonly viewer?: number;
  /** The same run without that viewer. What the server sends only in the full run is underlined. */
  readonly without?: Schedule;
  /**
   * The `segments` of the plan's description. If that is a count of equal segments, blocks carry their numbers
   * where there is room. Otherwise they carry their positions in the video.
   */
  readonly segments?: unknown;
  /** Clock times. Default: the whole schedule. */
  readonly span?: Span;
}

/** A chart of a schedule that is cheap to zoom and pan. */
export interface ScheduleChart extends Chart {
  /** The same chart over other clock times. It reuses the work of sorting transmissions into lanes. */
  during(span: Span): Chart;
}

const ADDED = seriesColour(1);
/** Pixels above the first lane, where requests are marked. */
const HEADROOM = 18;
/** The most pixels that all lanes take together. */
const TALLEST = 440;
/** A lane must be this many pixels high for its blocks to carry labels. */
const LABELLED_LANE = 17;
/** A segment must be this many pixels wide to carry its number. */
const NUMBERED_WIDTH = 12;

function positionsOf({ start, end, transmission: sent }: Block): string {
  const speed = (sent.to - sent.from) / (sent.end - sent.start);
  return [start, end].map((time) => formatClock(sent.from + (time - sent.start) * speed)).join('–');
}

function labelsOf(
  create: Create,
  blocks: readonly Block[],
  canvas: Canvas,
  band: Band,
  name: (block: Block) => string,
): SVGElement[] {
  if (canvas.laneHeight < LABELLED_LANE) return [];
  const roomy = blocks.filter(({ start, end }) => xOf(canvas, end) - xOf(canvas, start) > 9);
  return roomy.flatMap((block) => {
    const [from, to] = [xOf(canvas, block.start), xOf(canvas, block.end)];
    const label = name(block);
    if (textWidth(label, 10) + 1 > to - from) return [];
    const y = canvas.top + (block.lane + (band[0] + band[1]) / 2) * canvas.laneHeight + 3.5;
    return [create('text', { x: (from + to - 1) / 2, y }, label)];
  });
}

function arrivalsOf(
  create: Create,
  { viewers }: Schedule,
  canvas: Canvas,
  bottom: number,
  chosen?: number,
): SVGElement[] {
  const inView = (time: number): boolean => time >= canvas.span[0] && time <= canvas.span[1];
  const pointers = (times: readonly number[]): string =>
    [...new Set(times.filter(inView).map((time) => Math.round(xOf(canvas, time))))]
      .map((x) => symbolPath(POINTER, x, canvas.top - 8))
      .join('');
  const own = chosen === undefined ? [] : [viewers[chosen].arrival].filter(inView);
  return [
    create('path', { d: pointers(viewers.map(({ arrival }) => arrival)), fill: MUTED, opacity: 0.7 }),
    create('path', {
      d: pointers(own),
      fill: INK,
      stroke: INK,
      'stroke-width': 2,
      'stroke-linejoin': 'round',
    }),
    ...own.map((time) =>
      create('path', { d: `M${px(xOf(canvas, time))} ${canvas.top - 6}V${bottom}`, stroke: INK }),
    ),
  ];
}

/** Channels against time. Colour runs from the start of the video to its end. */
export function scheduleChart(schedule: Schedule, options: ScheduleOptions = {}): ScheduleChart {
  const { viewer: chosen, without } = options;
  const viewer = chosen === undefined ? undefined : schedule.viewers.at(chosen);
  if (chosen !== undefined && !(viewer && chosen >= 0))
    throw new InputError(`the schedule has no viewer ${chosen}`);
  const { labels, blocks } = lanesOf(schedule);
  const heard = viewer?.listens.map(({ transmission, start, end }) => ({
    ...blocks[transmission],
    start,
    end,
  }));
  const added = without ? blocksBeyond(blocks, lanesOf(without).blocks) : [];
  const size = segmentLength(schedule, options.segments);
  // Early parts of a video are short and sent often, so they get most of the shades.
  const edges = (schedule.titles ?? [schedule]).map(({ length }) =>
    RAMP.slice(1).map((_, shade) => length * ((shade + 1) / RAMP.length) ** 2),
  );

  const lanes = Math.max(1, labels.length);
  const laneHeight = Math.min(lanes > 8 ? 26 : 34, TALLEST / lanes);
  const band: Band = laneHeight < 5 ? [0, 1] : [0.08, without ? 0.76 : 0.92];
  const bottom = HEADROOM + lanes * laneHeight;
  const last = blocks.reduce((latest, { end }) => Math.max(latest, end), 0);

  const panel =
    (span: Span): Panel['plot'] =>
    (width) => {
      const x = fitAxis(
        { label: 'Time', unit: 'duration', domain: span },
        [],
        ticksAcross(innerWidth(width)),
      );
      const canvas = {
        span: x.scale.domain,
        left: MARGINS.marginLeft,
        width: innerWidth(width),
        top: HEADROOM,
        laneHeight,
      };
      const render: RenderFunction = (_index, _scales, _values, _dimensions, { document }) => {
        const create = creatorFor(document);
        const fill = (paths: string[], colours: readonly string[]): SVGElement[] =>
          paths.flatMap((d, shade) => [create('path', { d, fill: colours[shade] })]);
        const [first, end] = canvas.span;
        // Segments are told apart once each has room for its number.
        const numbered =
          size && laneHeight >= LABELLED_LANE && (size / (end - first)) * canvas.width >= NUMBERED_WIDTH;
        const split = (some: readonly Block[]): readonly Block[] =>
          numbered ? splitBlocks(some, size, canvas.span) : some;
        const name = (block: Block): string =>
          numbered ? String(Math.round(block.transmission.from / size) + 1) : positionsOf(block);
        const shown = split(heard ?? blocks);
        const coloured = paint(shown, canvas, band, ({ transmission }) => edges[transmission.title ?? 0]);
        const texts = labelsOf(create, shown, canvas, band, name);
        return create(
          'g',
          {},
          ...fill(heard ? paint(split(blocks), canvas, band) : [], [FAINT]),
          create('g', { class: 'coloured' }, ...fill(coloured, RAMP)),
          create(
            'g',
            { class: 'added' },
            ...fill(paint(added, canvas, laneHeight < 5 ? [0.5, 1] : [0.8, 0.94]), [ADDED]),
          ),
          create('g', { fill: ON_COLOUR, 'font-size': 10 }, ...texts),
          ...arrivalsOf(create, schedule, canvas, bottom, chosen),
        );
      };
      const every = linearStep([0, 15], laneHeight, true);
      const ticks = labels.map((_, lane) => lane).filter((lane) => lane % every === 0);
      const middle = (band[0] + band[1]) / 2;
      const channels = axisY(
        ticks.map((lane) => lane + middle),
        { ...AXIS_STYLE, tickFormat: (at: number) => labels[Math.floor(at)] },
      );
      const frame = { height: bottom + MARGINS.marginBottom, marginTop: HEADROOM };
      return {
        ...frame,
        x: x.scale,
        y: { domain: [lanes, 0] },
        marks: [horizontalAxis(x, true), channels, render],
      };
    };

  const legend: (LegendEntry | undefined)[] = [
    {
      label: `${viewer ? `heard by viewer ${chosen}` : 'sent'}, first part to last`,
      colour: RAMP[0],
      swatch: 'ramp',
    },
    viewer && { label: 'not heard', colour: FAINT, swatch: 'area' },
    without && { label: 'added for it', colour: ADDED, swatch: 'line' },
    schedule.viewers.length > 0 ? { label: 'request', colour: MUTED, swatch: 'pointer' } : undefined,
  ];
  const during = (span: Span): Chart => ({
    title: options.title ?? `Schedule${schedule.protocol ? ` of ${schedule.protocol}` : ''}`,
    subtitle:
      options.subtitle ??
      `A video of ${formatDuration(schedule.length)}${size ? ` in ${Math.round(schedule.length / size)} segments` : ''}`,
    legend: legend.filter((entry) => entry !== undefined),
    panels: [{ yLabel: 'Channel', plot: panel(span) }],
  });
  return { ...during(options.span ?? [0, last]), during };
}
