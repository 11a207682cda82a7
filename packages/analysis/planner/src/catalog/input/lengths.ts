import { formatDuration } from '@rondocast/model';
import {
  columnWords,
  durationReader,
  durationUnit,
  quote,
  readNumber,
  type Table,
  type TextFile,
} from '@rondocast/text';
import type { ListedTitle } from './listing.js';

/** Seconds. A catalogue whose usual title is shorter may have been written in minutes. */
const SUSPECT_LENGTH = 300;
/** Seconds. Hardly any film is longer. */
const LONGEST_FILM = 12 * 3600;

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Makes a reader that turns a cell into seconds, or NaN. If the heading names no unit, one is guessed from the values.
 */
export function lengthReader(file: TextFile, table: Table, column: number): (cell: string) => number {
  const heading = table.header?.[column] ?? '';
  const cells = table.sample.map((row) => row.cells[column] ?? '');
  const [name, seconds] = durationUnit(heading) === undefined ? guessUnit(heading, cells) : [];
  if (name) file.notify(`${quote(heading)} names no unit, and is taken to be in ${name}.`);
  return durationReader(file, table, column, seconds);
}

function guessUnit(heading: string, cells: readonly string[]): [name: string, seconds: number] | [] {
  const usual = median(cells.map(readNumber).filter((value) => value > 0));
  if (usual >= 1e9) return ['ticks of 100 ns', 1e-7];
  if (usual >= 200_000) return ['milliseconds', 1e-3];
  // Film databases give a "runtime" in minutes.
  if (!/\brun(?:ning)? ?time\b/.test(columnWords(heading))) return [];
  if (usual < 2 * SUSPECT_LENGTH) return ['minutes', 60];
  const inHours =
    cells.some((cell) => cell.includes(':')) && cells.every((cell) => /^(?:0?\d:\d\d|\D*)$/.test(cell));
  return inHours ? ['hours and minutes', 3600] : [];
}

/** Points out lengths that suggest a wrong unit or a slip. */
export function noteOddLengths(file: TextFile, titles: readonly ListedTitle[]): void {
  const timed = titles.flatMap(({ length, location }) =>
    length === undefined ? [] : [{ length, line: location.line }],
  );
  const usual = median(timed.map(({ length }) => length));
  if (usual < SUSPECT_LENGTH) {
    const short = timed.filter(({ length }) => length < SUSPECT_LENGTH);
    const which = short.length === timed.length ? 'Every title is' : 'Most titles are';
    file.notify(
      `${which} under 5 min long: line ${short[0].line} has ${formatDuration(short[0].length)}. If lengths are in minutes, head the column "Length (min)"; if in hours and minutes, "Length (hh:mm)".`,
    );
    return;
  }
  const odd = timed.filter(
    ({ length }) => length > LONGEST_FILM || (length < SUSPECT_LENGTH && length < usual / 30),
  );
  if (odd.length === 0) return;
  const others = odd.length > 1 ? `, as are ${odd.length - 1} more` : '';
  file.notify(
    `The length on line ${odd[0].line}, ${formatDuration(odd[0].length)}, is unlike a film's${others}. Check its unit.`,
  );
}
