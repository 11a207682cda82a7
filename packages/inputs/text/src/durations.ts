import { InputError, parseDuration } from '@rondocast/model';
import { numberReader } from './numbers.js';
import { columnWords, secondsPerUnit, type Table } from './table.js';
import type { TextFile } from './text-file.js';

const ISO_DURATION = /^PT(?=\d)((?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)$/i;
const HOURS_AND_MINUTES = /\b(?:hh? ?mm?|h(?:ou)?rs? min(?:ute)?s?)$/;

/**
 * Reads one column's lengths of time as seconds, or NaN. A cell may carry its unit, as `95 min`, `1:35:00` and
 * `PT1H35M` do. A bare number is in the heading's unit, or else in `bareUnit` seconds. `1:35` is minutes and
 * seconds, unless the heading says `hh:mm` or hours.
 */
export function durationReader(
  file: TextFile,
  table: Table,
  column: number,
  bareUnit = 1,
): (cell: string) => number {
  const heading = table.header?.[column] ?? '';
  const unit = durationUnit(heading) ?? bareUnit;
  const readValue = numberReader(file, table, column);
  return (cell) => {
    const bare = readValue(cell);
    // Fifteen digits undo the rounding of the product.
    if (!Number.isNaN(bare)) return unit === 1 ? bare : Number((bare * unit).toPrecision(15));
    if (cell.length > 64) return NaN;
    // "1,5 h" is "1.5 h". Three digits after the comma could be thousands, and stay an error.
    const text = cell.normalize('NFKC').replace(/(?<=^[\d:]+),(?!\d{3} ?[a-z])/i, '.');
    try {
      const seconds = parseDuration(ISO_DURATION.exec(text)?.[1] ?? text);
      return unit === 3600 && /^\d+:\d\d$/.test(text) ? seconds * 60 : seconds;
    } catch (error) {
      if (error instanceof InputError) return NaN;
      throw error;
    }
  };
}

/** Seconds in the unit that a heading names anywhere, as do `Minutes watched` and `Length (hh:mm)`. */
export function durationUnit(heading: string): number | undefined {
  // A database may fold `runtimeMinutes` into one case.
  const words = columnWords(heading).replace(/(?<=time|duration|length)(?=min|sec|ms$|ticks)/, ' ');
  if (HOURS_AND_MINUTES.test(words)) return 3600;
  if (/\b(?:hh? )?mm? ss?$/.test(words)) return 1;
  // Software written for .NET counts in ticks of 100 ns.
  if (/\bticks$/.test(words)) return 1e-7;
  return words
    .split(' ')
    .map(secondsPerUnit)
    .findLast((unit) => unit !== undefined);
}
