import type { Step } from '@rondocast/admission';
import { formatBitRate, formatDuration } from '@rondocast/model';
import { table } from './table.js';

const MOST_ROWS = 40;

/** The first steps of an envelope or a smoothed schedule, after an empty line. */
export function stepTable(steps: readonly Step[], fps: number): string[] {
  let frame = 0;
  const rows = steps
    .slice(0, MOST_ROWS)
    .map((step) => ({ ...step, start: (frame += step.frames) - step.frames }));
  const lines = table(
    [
      { header: 'From', cell: ({ start }) => formatDuration(start / fps) },
      { header: 'Frames', cell: ({ frames }) => String(frames) },
      { header: 'Rate', cell: ({ bits }) => formatBitRate(bits * fps) },
    ],
    rows,
  );
  return [
    '',
    ...lines,
    ...(steps.length > MOST_ROWS ? [`… ${steps.length} in all. --json lists them.`] : []),
  ];
}
