const DAY = String.raw`\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[- /][a-z]{3,9}\.?[- /]\d{2,4}|[a-z]{3,9}\.? \d{1,2},? \d{4}`;
const CLOCK = String.raw`\d{1,2}:\d\d[^ \t]*(?: [ap]m)?(?: (?:[+-]\d\d:?\d\d|UTC|GMT|[A-Z]{1,2}[SDE]T))?`;
const DATE = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun),? )?(?:${DAY})`;
const STARTS_AS_DATE = new RegExp(String.raw`^(?:(?:${DATE})(?:$|[ T:,])|\d+:\d\d)`, 'i');
const LONE_NAME = /^(?:\w+_)?(?:time|timestamp|arrival|seconds|size|bytes|bits)(?:_\w+| ?[([]\w+[)\]])?$/i;
const QUOTED = /(?<![^,;|\s])"[^"]*(?:""[^"]*)*"(?![^,;|\s])/g;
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
    start = end + 1;
  }
  return cells;
}

/** The separator of `lines`, which come from the start of a table and may have titles above them. */
export function detectSeparator(lines: readonly string[]): string {
  const bare = lines
    .map((text) => text.slice(0, 10_000))
    .join('\n')
    .replace(QUOTED, '0')
    .split('\n');
  const numbered = bare.filter((text) => /\p{Nd}/u.test(text));
  const data = numbered.length > 0 ? likelyData(numbered) : bare;
  const found = ['\t', ';', '|', ','].find(
    (mark) =>
      data.filter((text) => (mark === '\t' ? text.trim() : text).includes(mark)).length > data.length / 2 &&
      !(mark === ',' && commasAreInValues(bare, data)),
  );
  return found ?? ' ';
}

/** The part of a sample least likely to be titles: its end, but enough of it to outvote a damaged row. */
export function likelyData<Item>(items: readonly Item[]): Item[] {
  return items.slice(-Math.max(5, Math.ceil(items.length / 2)));
}

/** Tells `0,04 1200`, and a lone column of `0,5`, from comma-separated values. */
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
