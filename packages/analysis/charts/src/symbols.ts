import { px } from './svg.js';

/** Outlines around the origin, so that series differ in print and to the colour-blind too. */
const OUTLINES = [
  'm-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0z',
  'm-2.9-2.9h5.8v5.8h-5.8z',
  'm0-4l3.9 6.8h-7.8z',
  'm0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z',
  'm0 4l3.9-6.8h-7.8z',
  'm-1.3-3.9h2.6v2.6h2.6v2.6h-2.6v2.6h-2.6v-2.6h-2.6v-2.6h2.6z',
  'm4 0l-6.8 3.9v-7.8z',
];

export const POINTER = 4;

/** Path data for the point marker of the series at `index`. */
export function symbolPath(index: number, x: number, y: number): string {
  return `M${px(x)} ${px(y)}${OUTLINES[index % OUTLINES.length]}`;
}
