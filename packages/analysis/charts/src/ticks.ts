import type { Span } from './chart.js';

export interface Ticks {
  readonly values: number[];
  readonly format: (value: number) => string;
}

/** Such as `1,500`, `0.25` or `1e-6`. */
export function plainNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return Number(value.toPrecision(3)).toExponential();
  return value.toLocaleString('en', {
    maximumSignificantDigits: 6,
    notation: size < 1e6 ? 'standard' : 'compact',
  });
}

/** The least of 1, 2 or 5 times a power of ten that reaches `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
}

function multiples([low, high]: Span, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(14)) + 0);
}

export const linearStep = ([low, high]: Span, count: number, whole = false): number =>
  Math.max(whole ? 1 : 0, roundStep((high - low) / count));

export const linearTicks = (span: Span, step: number): Ticks => ({
  values: multiples(span, step),
  format: plainNumber,
});

export function logTicks([low, high]: Span, count: number): Ticks {
  const decades = Math.log10(high / low);
  if (decades < 0.8) return linearTicks([low, high], linearStep([low, high], count));
  const factors = decades * 3 <= count || decades < 1.5 ? [1, 2, 5] : [1];
  const powers = multiples([Math.floor(Math.log10(low)), Math.log10(high)], Math.ceil(decades / count));
  const values = powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)));
  return {
    values: values.filter((value) => value >= low * 0.999 && value <= high * 1.001),
    format: plainNumber,
  };
}

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const CLOCK_STEPS = [1, MINUTE]
  .flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit))
  .concat([1, 2, 3, 6, 12, 24].map((count) => count * HOUR));

export function timeStep([low, high]: Span, count: number): number {
  const least = (high - low) / count;
  if (least < 1) return roundStep(least);
  return CLOCK_STEPS.find((step) => step >= least) ?? DAY * roundStep(least / DAY);
}

/** Seconds as a clock shows them, such as `4:05` or `1:04:05.5`. */
export function formatClock(seconds: number, decimals = 0): string {
  const time = Number(Math.abs(seconds).toFixed(decimals));
  const minutes = Math.floor(time / MINUTE);
  const rest = (time - minutes * MINUTE).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  const head =
    minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
  return `${seconds < 0 && time > 0 ? '−' : ''}${head}:${rest}`;
}

export function timeTicks(span: Span, step: number): Ticks {
  const values = multiples(span, step);
  const reach = Math.max(-span[0], span[1]);
  const inUnit = (size: number, unit: string): Ticks => ({
    values,
    format: (value) => (value === 0 ? '0' : `${plainNumber(value / size)} ${unit}`),
  });
  if (step >= DAY) return inUnit(DAY, 'd');
  if (step >= HOUR) return inUnit(HOUR, 'h');
  if (step >= MINUTE && reach <= 4 * HOUR) return inUnit(MINUTE, 'min');
  if (reach <= 5 * MINUTE) return inUnit(1, 's');
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return { values, format: (value) => formatClock(value, decimals) };
}
