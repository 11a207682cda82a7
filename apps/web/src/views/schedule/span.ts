import type { Span } from '@rondocast/charts';

/** The fewest seconds that the picture can be zoomed in to. */
const SHORTEST = 0.5;

/** `span`, moved and if need be shrunk to lie between 0 and `end`. */
function confined([first, last]: Span, end: number): Span {
  const length = Math.min(end, Math.max(SHORTEST, last - first));
  const start = Math.max(0, Math.min(first, end - length));
  return [start, start + length];
}

/** `span` at `factor` times its length, with the time `fixed` staying where it is. */
export function zoomed([first, last]: Span, factor: number, fixed: number): Span {
  const scale = Math.max(factor, SHORTEST / (last - first));
  return [fixed - (fixed - first) * scale, fixed + (last - fixed) * scale];
}

export function parseSpan(text: string | undefined, end: number): Span {
  const [first, last] = (text ?? '').split('-').map(Number);
  return first < last && first < end ? confined([first, last], end) : [0, end];
}

/** The `zoom` setting for a span. It is left out of the URL when the span is the whole schedule. */
export function formatSpan(span: Span, end: number): string | undefined {
  const [first, last] = confined(span, end);
  return last - first < end * 0.999
    ? [first, last].map((time) => Number(time.toFixed(3))).join('-')
    : undefined;
}

/** `time`, to no more decimals than a click can tell apart. */
export function roundTime(time: number, [first, last]: Span): number {
  return Number(Math.max(0, time).toFixed(Math.max(0, Math.ceil(-Math.log10((last - first) / 500)))));
}
