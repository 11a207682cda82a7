import type { Reading } from './meter.js';

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Totals over one period of the clock. */
export class Span {
  readonly start: number;
  end: number;
  readonly seconds: number[];
  readonly bits: number[];
  peakChannels = 0;
  peakBitsPerSecond = 0;
  smoothedPeakBitsPerSecond = 0;
  /** Viewers who asked in this period and were served. */
  served = 0;
  waited = 0;

  constructor(start: number, titles: number) {
    this.start = start;
    this.end = start;
    this.seconds = new Array<number>(titles).fill(0);
    this.bits = new Array<number>(titles).fill(0);
  }

  add(reading: Reading): void {
    this.end = reading.end;
    reading.seconds.forEach((seconds, title) => (this.seconds[title] += seconds));
    reading.bits.forEach((bits, title) => (this.bits[title] += bits));
    this.peakChannels = Math.max(this.peakChannels, reading.channels.peak);
    this.peakBitsPerSecond = Math.max(this.peakBitsPerSecond, reading.bitRate.peak);
    this.smoothedPeakBitsPerSecond = Math.max(this.smoothedPeakBitsPerSecond, reading.bitRate.smoothed);
  }

  addWait(wait: number): void {
    this.served++;
    this.waited += wait;
  }

  /** `amount` spread over the period. */
  perSecond(amount: number): number {
    return this.end > this.start ? amount / (this.end - this.start) : 0;
  }

  get meanChannels(): number {
    return this.perSecond(sum(this.seconds));
  }

  get meanBitsPerSecond(): number {
    return this.perSecond(sum(this.bits));
  }

  get meanWait(): number {
    return this.served > 0 ? this.waited / this.served : 0;
  }
}

/** Back-to-back spans of equal length, made as the clock reaches them. */
export class SpanSeries {
  readonly spans: Span[] = [];
  readonly #origin: number;
  readonly #step: number;
  readonly #count: number;
  readonly #titles: number;
  /** How many edges the clock has reached. */
  #passed = 0;

  constructor(
    { origin = 0, step, count = Infinity }: { origin?: number; step: number; count?: number },
    titles: number,
  ) {
    this.#origin = origin;
    this.#step = step;
    this.#count = count;
    this.#titles = titles;
    if (origin === 0) this.#passed = 1;
  }

  /** The next edge. The clock must stop on each, so that no reading straddles two spans. */
  get nextEdge(): number {
    return this.#passed <= this.#count ? this.#origin + this.#passed * this.#step : Infinity;
  }

  /** Returns whether the reading fell within the series. */
  add(reading: Reading): boolean {
    const span = this.#span(this.#passed - 1);
    span?.add(reading);
    if (reading.end >= this.nextEdge) this.#passed++;
    return span !== undefined;
  }

  /** The span that holds `time`, if any does. */
  at(time: number): Span | undefined {
    return this.#span(Math.floor((time - this.#origin) / this.#step));
  }

  #span(index: number): Span | undefined {
    if (index < 0 || index >= this.#count) return undefined;
    return (this.spans[index] ??= new Span(this.#origin + index * this.#step, this.#titles));
  }
}
