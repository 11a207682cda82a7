/** To two decimals, without trailing zeros. */
export const rounded = (value: number): string => String(Number(value.toFixed(2)));

/** A share of 1 as a percentage. It has three significant digits, so that a small share does not read as none. */
export const percent = (share: number): string => `${Number((share * 100).toPrecision(3))}%`;

/** A saving in whole percent. It is rounded down, so that saving less than everything never reads as 100%. */
export const savedPercent = (share: number): number => Math.floor(share * 100 + 1e-4);

/** A saving for a table: `none` if it is a loss, and `unknown` if there was nothing to compare with. */
export function saving(share: number | null, unknown = '–'): string {
  if (share === null) return unknown;
  return share < -1e-6 ? 'none' : `${savedPercent(share)}%`;
}

/** The plural of `noun`, unless `count` is shown as 1. */
const inflected = (count: number, noun: string): string => (rounded(count) === '1' ? noun : `${noun}s`);

/** Such as `1 step` or `1200.5 streams`. */
export const counted = (count: number, noun: string): string => `${rounded(count)} ${inflected(count, noun)}`;

/** As `counted`, with commas between the thousands. */
export const countedWithCommas = (count: number, noun: string): string =>
  `${count.toLocaleString('en', { maximumFractionDigits: 2 })} ${inflected(count, noun)}`;
