const DAY = String.raw`\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[- /][a-z]{3,9}\.?[- /]\d{2,4}|[a-z]{3,9}\.? \d{1,2},? \d{4}`;
const CLOCK = String.raw`\d{1,2}:\d\d[^ \t]*(?: [ap]m)?(?: (?:[+-]\d\d:?\d\d|UTC|GMT|[A-Z]{1,2}[SDE]T))?`;
const DATE = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun),? )?(?:${DAY})`;
const STARTS_AS_DATE = new RegExp(String.raw`^(?:(?:${DATE})(?:$|[ T:,])|\d+:\d\d)`, 'i');
/** As the `date` command prints it. */
const UNIX_DATE = String.raw`[a-z]{3} [a-z]{3} [ \d]?\d ${CLOCK} \d{4}`;
const WORD = new RegExp(String.raw`(?:${UNIX_DATE}|${DATE},? ${CLOCK}|"[^"]*")(?![^ \t])|[^ \t]+`, 'gi');

/** Whether a cell holds a number, a date or a time of day, and so is no title or column name. */
export function isValue(cell: string): boolean {
  const text = cell.slice(0, 65).normalize('NFKC');
  return (
    /^[-+−]?[.,]?\d[\d.,' ]*(?:e[-+]?\d+)?$/i.test(text) ||
    STARTS_AS_DATE.test(text) ||
    / \d\d:\d\d:\d\d (?:\w+ )?\d{4}$/.test(text)
  );
}

/**
 * The trimmed cells of a row, or nothing if a quote is left open. Quoting follows RFC 4180. The separator ' '
 * stands for any run of spaces and tabs, except within a date.
 *
 * csv-parse is not used, because it takes over twice as long as this whole reader (the `inputs` benchmark
 * measures it). A property test holds the two to the same cells.
 */
export function splitFields(text: string, separator: string): string[] | undefined {
  const quoted = text.includes('"');
  if (separator === ' ') {
    if (!quoted && !text.includes(':')) return splitWords(text.trim());
    return (text.trim().match(WORD) ?? []).map((word) => word.replace(/^"(.*)"$/, '$1').trim());
  }
  const cells: string[] = [];
  for (let start = 0; start <= text.length;) {
    let inside = '';
    while (text[start] === ' ') start++;
    if (quoted && text[start] === '"') {
      let close = text.indexOf('"', start + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
      inside = text.slice(start + 1, close).replaceAll('""', '"');
      start = close + 1;
    }
    const next = text.indexOf(separator, start);
    const end = next < 0 ? text.length : next;
    cells.push((inside + text.slice(start, end)).trim());
    start = end + separator.length;
  }
  return cells;
}

/**
 * The part of a sample that is least likely to be titles above the table: its second half, and at least five
 * rows so that one damaged row is outvoted.
 */
export function likelyData<Item>(items: readonly Item[]): Item[] {
  return items.slice(-Math.max(5, Math.ceil(items.length / 2)));
}

/** A loop, since `split` with a pattern is slow on millions of short lines. */
function splitWords(text: string): string[] {
  const words: string[] = [];
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    if (at < text.length && text[at] !== ' ' && text[at] !== '\t') continue;
    if (at > start) words.push(text.slice(start, at));
    start = at + 1;
  }
  return words;
}
