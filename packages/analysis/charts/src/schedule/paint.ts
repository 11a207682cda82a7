import { TIME_TOLERANCE } from '@rondocast/model';
import type { Span } from '../chart.js';
import { px } from '../svg.js';
import type { Block } from './lanes.js';

/** Where the lanes lie, in pixels. */
export interface Canvas {
  readonly span: Span;
  readonly left: number;
  readonly width: number;
  readonly top: number;
  readonly laneHeight: number;
}

/** The part of a lane to fill, as shares of its height. */
export type Band = readonly [top: number, bottom: number];

/** Media positions at which the shade changes, rising, for the title of a block. */
export type ShadeEdges = (block: Block) => readonly number[];

/** Narrower than this, in pixels, blocks are drawn with no gap between them. */
const GAPPED_WIDTH = 4;

const ONE_SHADE: readonly number[] = [];

export function xOf({ span, left, width }: Canvas, time: number): number {
  return left + Math.max(0, Math.min((time - span[0]) / (span[1] - span[0]), 1)) * width;
}

/** Calls `add` for each run of one shade in a row of pixels. A pixel holds its shade plus 1, or 0 if it is empty. */
function runsOf(row: Uint8Array, add: (shade: number, from: number, to: number) => void): void {
  for (let from = 0, to = 0; from < row.length; from = to) {
    while (to < row.length && row[to] === row[from]) to++;
    if (row[from] > 0) add(row[from] - 1, from, to);
  }
}

/**
 * Path data for `blocks`, one path a shade. Whatever is too small to tell apart is gathered into pixels first, so
 * the size of the picture follows its area and not the number of blocks.
 */
export function paint(
  blocks: readonly Block[],
  canvas: Canvas,
  band: Band,
  edgesOf: ShadeEdges = () => ONE_SHADE,
): string[] {
  const { span, left, width, top, laneHeight } = canvas;
  const lanesInRow = Math.ceil(2 / laneHeight);
  const rowHeight = lanesInRow * laneHeight;
  const paths: string[] = [];
  const rows: Uint8Array[] = [];
  const add = (row: number, shade: number, from: number, to: number): void => {
    const [y, height] = [top + (row + band[0]) * rowHeight, (band[1] - band[0]) * rowHeight];
    paths[shade] = `${paths[shade] ?? ''}M${px(from)} ${px(y)}H${px(to)}v${px(height)}H${px(from)}z`;
  };

  for (const block of blocks) {
    if (block.end <= span[0] || block.start >= span[1]) continue;
    const { start, end, from, to } = block.transmission;
    const row = Math.floor(block.lane / lanesInRow);
    const first = xOf(canvas, block.start);
    const last = xOf(canvas, block.end);
    const wide = lanesInRow === 1 && last - first >= GAPPED_WIDTH;
    const stop = wide && block.end >= end - TIME_TOLERANCE ? last - 1 : last;
    const edges = edgesOf(block);
    let x = first;
    for (let shade = 0; shade <= edges.length && x < stop; shade++) {
      if (shade < edges.length && edges[shade] <= from) continue;
      const ends = shade === edges.length || edges[shade] >= to;
      const next = ends
        ? stop
        : Math.min(stop, xOf(canvas, start + ((edges[shade] - from) / (to - from)) * (end - start)));
      if (next <= x) continue;
      // A slight overlap hides the seam between two shades.
      if (wide) add(row, shade, x, Math.min(stop, next + 0.6));
      else {
        const pixels = (rows[row] ??= new Uint8Array(Math.ceil(width)));
        let column = Math.floor(x - left);
        do pixels[column] = shade + 1;
        while (++column < Math.round(next - left));
      }
      x = next;
    }
  }
  rows.forEach((pixels, row) => runsOf(pixels, (shade, from, to) => add(row, shade, left + from, left + to)));
  return paths;
}
