import type { Point, Series } from '@rondocast/charts';

export const MINUTE = 60;
export const HOUR = 3600;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]): number => sum(values) / values.length;

/** The whole numbers from `first` to `last`, both included. */
export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** Undefined values, such as 0 / 0, take no part. With no others the result is undefined too. */
function extreme(values: readonly number[], score: (value: number) => number): number {
  const defined = values.filter((value) => !Number.isNaN(value));
  return defined.reduce((best, value) => (score(value) > score(best) ? value : best), defined[0] ?? NaN);
}

export const most = (values: readonly number[]): number => extreme(values, (value) => value);
export const least = (values: readonly number[]): number => extreme(values, (value) => -value);
export const furthestFromOne = (values: readonly number[]): number =>
  extreme(values, (value) => Math.abs(value - 1));

export const ratios = (top: readonly number[], bottom: readonly number[]): number[] =>
  top.map((value, index) => value / bottom[index]);

/** Each value over the one before it. */
export const growth = (values: readonly number[]): number[] => ratios(values.slice(1), values);

export function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / items.length;
}

/** The series of `y` at each of `xs`. */
export function curve<X extends Point['x']>(
  name: string,
  xs: readonly X[],
  y: readonly number[] | ((x: X) => number),
  look: Pick<Series, 'style' | 'colour'> = {},
): Series {
  return {
    name,
    ...look,
    points: xs.map((x, index) => ({ x, y: typeof y === 'function' ? y(x) : y[index] })),
  };
}
