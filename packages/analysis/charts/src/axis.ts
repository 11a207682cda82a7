import { axisX, axisY, gridX, gridY, type Markish, ruleY, type ScaleOptions } from '@observablehq/plot';
import { formatBitRate, formatDuration } from '@rondocast/model';
import type { Span } from './chart.js';
import { FAINT, GRID, MUTED } from './theme.js';
import { linearStep, linearTicks, logTicks, plainNumber, type Ticks, timeStep, timeTicks } from './ticks.js';

/** How one axis of a figure is scaled and labelled. */
export interface Axis {
  /** The axis's title. Default: none. */
  readonly label?: string;
  /** Makes the scale logarithmic, which leaves out points at 0 or below. Default false. */
  readonly log?: boolean;
  /** Default: all of the data, and 0 too on a linear vertical axis. What lies outside is cut off. */
  readonly domain?: Span;
  /** Labels the values as seconds, bits a second or shares of 1. With `count`, ticks fall only on whole numbers. */
  readonly unit?: 'duration' | 'bitRate' | 'share' | 'count';
}

export interface FittedAxis extends Ticks {
  readonly scale: ScaleOptions & { readonly domain: Span };
  readonly label?: string;
}

const FORMATS = {
  duration: formatDuration,
  bitRate: formatBitRate,
  share: (value: number) => `${plainNumber(value * 100)}%`,
  count: plainNumber,
};

/** One value in full, for a tooltip. */
export function formatValue(value: number, { unit = 'count' }: Axis): string {
  return FORMATS[unit](Number.isInteger(value) ? value : Number(value.toPrecision(4)));
}

function spanOf(values: Iterable<number>, log: boolean, fromZero: boolean): Span {
  let [low, high] = fromZero && !log ? [0, 0] : [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low > high) return log ? [1, 10] : [0, 1];
  if (low < high) return [low, high];
  return log ? [low / 2, high * 2] : [Math.min(0, low), Math.max(0, high) * 2 || 1];
}

/** Chooses the domain and about `count` ticks. A vertical axis is widened to end on a tick. */
export function fitAxis(axis: Axis, values: Iterable<number>, count: number, vertical = false): FittedAxis {
  const { log = false, unit, label } = axis;
  let domain = spanOf(axis.domain ?? values, log, vertical && !axis.domain);
  const widen = vertical && !axis.domain;
  if (log) {
    const [low, high] = domain;
    if (widen)
      domain =
        high / low > 20
          ? [10 ** Math.floor(Math.log10(low)), 10 ** Math.ceil(Math.log10(high))]
          : [low / 1.2, high * 1.2];
    return {
      ...logTicks(domain, count),
      format: FORMATS[unit ?? 'count'],
      label,
      scale: { type: 'log', domain },
    };
  }
  const step = unit === 'duration' ? timeStep(domain, count) : linearStep(domain, count, unit === 'count');
  if (widen) domain = [Math.floor(domain[0] / step + 1e-9) * step, Math.ceil(domain[1] / step - 1e-9) * step];
  const ticks = unit === 'duration' ? timeTicks(domain, step) : linearTicks(domain, step);
  const format = unit === 'bitRate' || unit === 'share' ? FORMATS[unit] : ticks.format;
  return {
    ...ticks,
    format: (value) => (value === 0 ? '0' : format(value)),
    label,
    scale: { type: 'linear', domain },
  };
}

/** How many ticks a horizontal axis has room for. */
export const ticksAcross = (pixels: number): number => Math.max(4, Math.floor(pixels / 68));

export const AXIS_STYLE = { fill: MUTED, stroke: FAINT, tickSize: 0, tickPadding: 7, label: null } as const;

export function horizontalAxis({ values, format, label }: FittedAxis, grid = false): Markish[] {
  const title = { label: label ?? null, labelAnchor: 'center', labelArrow: 'none', labelOffset: 36 } as const;
  return [
    grid ? gridX(values, { stroke: GRID, strokeOpacity: 1 }) : null,
    axisX(values, { ...AXIS_STYLE, ...title, tickSize: 4, tickPadding: 4, text: format }),
  ];
}

export function verticalAxis({ values, format, scale }: FittedAxis): Markish[] {
  return [
    gridY(values, { stroke: GRID, strokeOpacity: 1 }),
    ruleY([scale.domain[0]], { stroke: FAINT }),
    axisY(values, { ...AXIS_STYLE, text: format }),
  ];
}
