import { isValue, likelyData, splitFields } from './fields.js';

const LONE_NAME = /^(?:\w+_)?(?:time|timestamp|arrival|seconds|size|bytes|bits)(?:_\w+| ?[([]\w+[)\]])?$/i;
const QUOTED = /(?<![^,;|\s])"[^"]*(?:""[^"]*)*"(?![^,;|\s])/g;
/** A header is looked for in this many lines, since titles may stand above it. */
const HEADER_LINES = 10;

/**
 * The separator of `lines`, which come from the start of a table and may have titles above them. Where several
 * marks are in most rows, the one that cuts them most consistently is the separator, and the others are text.
 */
export function detectSeparator(lines: readonly string[]): string {
  const bare = lines
    .map((text) => text.slice(0, 10_000))
    .join('\n')
    .replace(QUOTED, '0')
    .split('\n');
  const numbered = bare.filter((text) => /\p{Nd}/u.test(text));
  const data = numbered.length > 0 ? likelyData(numbered) : bare;
  const inMostRows = (test: (text: string) => boolean): boolean => data.filter(test).length > data.length / 2;
  if (inMostRows((text) => text.trim().includes('\t'))) return '\t';
  if (inMostRows((text) => /^\d+::[^:]+(?:: [^:]+)*::/.test(text))) return '::';
  const fits = [';', '|', ',']
    .filter((mark) => inMostRows((text) => text.includes(mark)))
    .filter((mark) => !(mark === ',' && commasAreInValues(bare, data)))
    .map((mark) => fitOf(mark, bare, data));
  if (fits.length === 0) return ' ';
  const best = fits.reduce((most, fit) => (fit.score > most.score ? fit : most));
  if (best.headed) return best.mark;
  // Nearly all text has spaces. So they count as the separator only if they fit better, and either match a
  // header or the other mark yields no cell that is a number or a date.
  const spaces = fitOf(' ', bare, data);
  const likely = spaces.values > 0 && spaces.score > best.score && (spaces.headed || best.values === 0);
  return likely ? ' ' : best.mark;
}

interface Fit {
  readonly mark: string;
  /** Whether some line near the top has as many cells as the rows, and no values. */
  readonly headed: boolean;
  /** The share of cells that hold one number or date and nothing else. */
  readonly values: number;
  readonly score: number;
}

function fitOf(mark: string, lines: readonly string[], data: readonly string[]): Fit {
  const split = (text: string): string[] => splitFields(text, mark) ?? [];
  const rows = data.map(split);
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [width, alike] = [...counts].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  const headed = lines
    .slice(0, HEADER_LINES)
    .map(split)
    .some(
      (cells) =>
        (mark === ' ' ? cells.length === width : cells.length >= width) &&
        cells.length > 1 &&
        !cells.some((cell) => /^\d|\d\d/.test(cell)),
    );
  const isLoneValue = (cell: string): boolean =>
    cell.length < 45 && isValue(cell) && !/[;|]|:.*,\D/.test(cell);
  const cells = rows.flat();
  const values = cells.filter(isLoneValue).length / Math.max(1, cells.length);
  return { mark, headed, values, score: (2 * alike) / rows.length + (headed ? 0.5 : 0) + values };
}

/**
 * Whether the commas are part of the values, as in `0,04 1200` or a lone column of `0,5`, and not separators.
 */
function commasAreInValues(lines: readonly string[], data: readonly string[]): boolean {
  const rows = data.filter((text) => text.includes(',')).map((text) => splitFields(text, ' ') ?? []);
  const inValue = (word: string): boolean =>
    !word.includes(',') ||
    /^-?[\d.]+,\d+(?:e[-+]?\d+)?$|^[a-z]{3,9},? \d.*:\d\d[^,]*$|^[^,]+:\d\d,\d{3}$/i.test(word);
  if (!rows.every((words) => words.every(inValue))) return false;
  if (lines.some((text) => text.includes(',') && !/\d/.test(text))) return false;
  const without = lines.filter((text) => !text.includes(','));
  return (
    rows.every((words) => words.length > 1 || /^[a-z]|,0+$|^-?\d,\d+e/i.test(words[0])) ||
    // A second column would have no leading zeros.
    lines.some((text) => /^[^,]*\d,0\d+\s*$/.test(text)) ||
    without.filter((text) => isValue(text.trim())).length > Math.max(1, lines.length / 20) ||
    without.some((text) => LONE_NAME.test(text.trim()))
  );
}
