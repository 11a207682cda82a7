import { readNumber, type Table } from '@rondocast/text';
import { FRAME_TYPE, type ColumnLayout, MEDIA_TYPE, PACKET_FLAGS } from './layout.js';

/** Published layouts, by their columns: a number (n), a frame type (T) or a flag of 0 or 1 (k). */
const PUBLISHED: [columns: RegExp, layout: ColumnLayout][] = [
  [/^[nk]$/, { format: 'sizes', size: 0 }],
  [/^[nk]T[nk]{2}$/, { format: 'tu-berlin', key: 1, time: 2, secondsPerUnit: 1e-3, size: 3, bitsPerUnit: 8 }],
  [
    /^[nk]{2}T[nk].*$/,
    { format: 'arizona-state', time: 1, secondsPerUnit: 1e-3, key: 2, size: 3, bitsPerUnit: 1 },
  ],
  [
    /^[nk]T[nk]{3}$/,
    { format: 'evalvid', key: 1, size: 2, bitsPerUnit: 8, time: 4, secondsPerUnit: 1, clock: 'sent' },
  ],
  [/^[nk]nk$/, { format: 'time-size-key', time: 0, secondsPerUnit: 1, clock: 'received', size: 1, key: 2 }],
];

/** The published layout that the first rows fit. */
export function publishedLayout(table: Table): ColumnLayout | undefined {
  const kinds = columnKinds(table);
  return PUBLISHED.find(([columns]) => columns.test(kinds))?.[1];
}

/** A layout from what the columns hold, provided that only one of them can be the size. */
export function inferredLayout(table: Table): ColumnLayout | undefined {
  const kinds = columnKinds(table);
  const first = (kind: string): number | undefined =>
    kinds.includes(kind) ? kinds.indexOf(kind) : undefined;
  const valuesIn = (column: number): number[] =>
    table.sample.map(({ cells }) => readNumber(cells[column] ?? '')).filter(Number.isFinite);
  // ffprobe prints the stream's index first, after the names of the section and the media.
  const lead = kinds.search(/[^-M]/);
  const isPackets = kinds.includes('F') || table.sample[0].cells[0] === 'packet';
  const stream =
    isPackets &&
    lead >= 0 &&
    valuesIn(lead).every((value) => Number.isInteger(value) && value >= 0 && value < 10)
      ? lead
      : undefined;
  const numeric = [...kinds].flatMap((kind, column) => (kind === 'n' && column !== stream ? [column] : []));
  const fractional = numeric.filter((column) => !valuesIn(column).every(Number.isInteger));
  const whole = numeric.filter((column) => !fractional.includes(column));
  const sizes = whole.length > 1 ? whole.filter((column) => !isCounter(valuesIn(column))) : whole;
  if (sizes.length !== 1) return undefined;
  const ticks = whole.find((column) => column !== sizes[0] && step(valuesIn(column)) > 1);
  const ffprobe = /[FM]/.test(kinds);
  return {
    format: ffprobe ? 'ffprobe' : 'table',
    size: sizes[0],
    bitsPerUnit: ffprobe ? 8 : undefined,
    time: fractional.at(0) ?? ticks,
    key: first('F') ?? first('T') ?? (first('k') === stream ? undefined : first('k')),
    stream,
    media: first('M'),
  };
}

/**
 * One letter for each column: a number (n), a flag of 0 or 1 (k), a frame type (T), packet flags (F), a media
 * type (M) or anything else (-). The majority of rows decides, so that one damaged row does not change the
 * layout.
 */
function columnKinds({ sample, width }: Table): string {
  return Array.from({ length: Math.min(width, 50) }, (_, column) => {
    const cells = sample.map((row) => row.cells[column] ?? '');
    const mostly = (test: (cell: string) => boolean, share = 0.5): boolean =>
      cells.filter(test).length >= share * cells.length;
    if (mostly((cell) => FRAME_TYPE.test(cell))) return 'T';
    if (mostly((cell) => PACKET_FLAGS.test(cell))) return 'F';
    if (mostly((cell) => MEDIA_TYPE.test(cell))) return 'M';
    if (mostly((cell) => [0, 1].includes(readNumber(cell)), 0.7)) return 'k';
    return mostly((cell) => !Number.isNaN(readNumber(cell))) ? 'n' : '-';
  }).join('');
}

function gaps(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted.slice(1).map((value, index) => value - sorted[index]);
}

function step(values: readonly number[]): number {
  return gaps(values).sort((a, b) => a - b)[(values.length - 2) >> 1];
}

/** Frame numbers and clock ticks go up in even steps from near zero, once sorted. Sizes do not. */
export function isCounter(values: readonly number[]): boolean {
  const usual = step(values);
  const even = gaps(values).filter((gap) => gap > 0 && Math.abs(gap - usual) <= Math.min(1, usual / 10));
  return usual > 0 && even.length >= 0.7 * (values.length - 1);
}
