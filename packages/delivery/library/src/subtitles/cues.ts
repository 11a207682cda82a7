// Reads SubRip, WebVTT and SubStation Alpha, and turns their text into that of WebVTT cues.

/** One subtitle. Times are seconds of the film. */
export interface Cue {
  readonly start: number;
  readonly end: number;
  /** WebVTT, with no blank line. Empty if there is nothing to show. */
  readonly text: string;
  /** WebVTT's settings for its place, such as `line:0`. */
  readonly settings?: string;
}

const escaped = (text: string): string => text.replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Trims each line and drops the blank ones, since in WebVTT a blank line ends the cue. */
const tidy = (text: string): string =>
  text
    .replaceAll('\0', '')
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter(Boolean)
    .join('\n');

/** Text in which no character is markup. */
export const plainCueText = (text: string): string => tidy(escaped(text.replaceAll('&', '&amp;')));

const TAG = /(<\/?(?:[biucv]|ruby|rt|lang|font|span)(?:[ .][^<>\n]*)?>|<[\d:]+\.\d{3}>)/i;

/** The text of SubRip or WebVTT. Tags that WebVTT has are kept, and fonts are not. */
export function cueText(text: string): string {
  const parts = text.replace(/\{\\[^{}\n]*\}/g, '').split(TAG);
  const converted = parts.map((part, index) => {
    if (index % 2 === 0) return escaped(part.replace(/&(?!(?:amp|lt|gt|nbsp|lrm|rlm|quot|#\w+);)/g, '&amp;'));
    return /^<\/?(font|span)/i.test(part) ? '' : part.replace(/^<\/?\w+/, (name) => name.toLowerCase());
  });
  return tidy(converted.join(''));
}

/** The text of SubStation Alpha. Italics, bold and underlining are kept, and drawings are not. */
export function assCueText(text: string): string {
  const open = new Set<string>();
  let drawing = false;
  const parts = text.split(/(\{[^{}]*\})/).map((part, index) => {
    if (index % 2 === 0) return drawing ? '' : escaped(part.replaceAll('&', '&amp;'));
    let tags = '';
    for (const [, style, value] of part.matchAll(/\\([ibup])(\d+)/g)) {
      if (style === 'p') drawing = value !== '0';
      else if (value === '0') tags += open.delete(style) ? `</${style}>` : '';
      else if (!open.has(style)) {
        open.add(style);
        tags += `<${style}>`;
      }
    }
    return tags;
  });
  const closing = [...open].reverse().map((style) => `</${style}>`);
  return tidy(
    [...parts, ...closing]
      .join('')
      .replace(/\\[Nn]/g, '\n')
      .replaceAll('\\h', '\u00a0'),
  );
}

const TIME = String.raw`((?:\d+:)?\d+:\d+(?:[.,]\d+)?)`;
const TIMING = new RegExp(String.raw`^\s*${TIME}\s*--?>\s*${TIME}(.*)`);

const secondsOf = (time: string): number =>
  time
    .replace(',', '.')
    .split(':')
    .reduce((sum, field) => 60 * sum + Number(field), 0);

function assCues(lines: readonly string[]): Cue[] {
  const format = lines.findLast((line) => /^Format:.*\bText\s*$/i.test(line)) ?? ',start,end,,,,,,,text';
  const fields = format.toLowerCase().split(/\s*,\s*/);
  return lines
    .filter((line) => line.startsWith('Dialogue:'))
    .map((line) => {
      const values = line.split(',');
      const [start, end] = ['start', 'end'].map((name) => secondsOf(values[fields.indexOf(name)] ?? ''));
      return { start, end, text: assCueText(values.slice(fields.length - 1).join()) };
    });
}

/** The cues of a SubRip, WebVTT or SubStation Alpha file. */
export function parseCues(text: string): Cue[] {
  const lines = text.split(/\r*\n|\r/);
  if (lines.some((line) => /^\[Events\]/i.test(line))) return assCues(lines);
  const isWebVtt = text.trimStart().startsWith('WEBVTT');
  const starts = lines.flatMap((line, index) => (TIMING.test(line) ? index : []));
  return starts.map((at, index) => {
    const [, start, end, rest] = TIMING.exec(lines[at]) ?? ['', '', '', ''];
    const body = lines.slice(at + 1, starts.at(index + 1));
    // In SubRip a cue may hold a blank line, and it ends at the number of the next.
    if (isWebVtt && body.includes('')) body.length = body.indexOf('');
    else if (index + 1 < starts.length && /^\s*\d+\s*$/.test(body.at(-1) ?? '')) body.pop();
    const settings = rest.match(/\b(?:vertical|line|position|size|align):[\w%,.-]+/g)?.join(' ');
    return { start: secondsOf(start), end: secondsOf(end), text: cueText(body.join('\n')), settings };
  });
}
