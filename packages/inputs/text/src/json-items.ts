import { INPUT_LIMITS, InputError } from '@rondocast/model';
import { parseJson } from './json.js';
import { isComment, take, type TextFile } from './text-file.js';

/** A line of JSON Lines, an entry of a list at or just under the top of a document, or another top member. */
export interface JsonItem {
  /** The line on which it starts, counted from 1. */
  readonly line: number;
  /** The name of the top member that this is, or is listed in. */
  readonly key?: string;
  /** False for a top member that is no list. */
  readonly listed: boolean;
  /** The parsed value. Absent when there is a `fault`. */
  readonly value?: unknown;
  /** Why there is no value. */
  readonly fault?: string;
}

/** The items of a file in JSON or JSON Lines, or nothing if it is in neither. It is never parsed whole. */
export function jsonItems(file: TextFile): Iterable<JsonItem> | undefined {
  const head = take(file.lines(), 2, ({ text }) => !isComment(text)).map(({ text }) => text.trim());
  const [first = '', second] = head;
  const isRecord = (text: string): boolean => /^\{.*\},?$/s.test(text) && !/\[\s*[[{]/.test(text);
  const opens = /^(?:\{|\[\s*(?:$|[[\]{"]|[-+\d.e]+\s*(?:$|[,\]])))/.test(first);
  if (!opens && !second?.startsWith('{"')) return undefined;
  const lines = second === undefined ? isRecord(first) : second.startsWith('{') && !/^\[|\[$/.test(first);
  return { [Symbol.iterator]: () => (lines ? lineItems(file) : documentItems(file)) };
}

/**
 * The records among `items`, which are the entries of its lists. A response from a web API may have no list
 * near the top. The records are then those of the longest list further down, and each is given the line of
 * the top member that holds that list.
 */
export function jsonRecords(items: Iterable<JsonItem>): Iterable<JsonItem> {
  return {
    *[Symbol.iterator]() {
      let listed = false;
      let deep = { line: 0, list: [] as unknown[] };
      for (const entry of items) {
        listed ||= entry.listed;
        if (entry.listed || entry.fault) yield entry;
        const list = listed ? [] : longestList(entry.value, 4);
        if (list.length > deep.list.length) deep = { line: entry.line, list };
      }
      if (!listed) for (const value of deep.list) yield { line: deep.line, listed: true, value };
    },
  };
}

function longestList(value: unknown, depth: number): unknown[] {
  if (Array.isArray(value)) return value[0] instanceof Object ? value : [];
  if (!(value instanceof Object) || depth === 0) return [];
  return Object.values(value)
    .map((field) => longestList(field, depth - 1))
    .reduce((longest, list) => (list.length > longest.length ? list : longest), []);
}

function item(text: string, line: number, listed: boolean, key?: string): JsonItem {
  try {
    return { line, key, listed, value: parseJson(text, { line }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { line: error.location.line ?? line, key, listed, fault: error.reason };
  }
}

function* lineItems(file: TextFile): Generator<JsonItem> {
  for (const { line, text } of file.lines()) {
    if (!isComment(text)) yield item(text.trimEnd().replace(/,$/, ''), line, true);
  }
}

/**
 * Steps into the top container and the lists directly in it, and cuts their content at the commas.
 * jsonc-parser cannot do this: it needs the whole text at once, and is several times slower than `JSON.parse`.
 */
function* documentItems(file: TextFile): Generator<JsonItem> {
  const closers: string[] = [];
  let key: string | undefined;
  let piece = '';
  let pieceLine = 0;
  let depth = 0;
  let lastLine = 0;
  for (const { line, text } of file.lines()) {
    if (isComment(text)) continue;
    if (piece) piece += '\n'.repeat(line - lastLine);
    lastLine = line;
    let start = 0;
    const cut = (end: number): string => {
      if (!piece) pieceLine = line;
      const taken = piece + (piece ? text.slice(start, end) : text.slice(start, end).trimStart());
      [piece, start] = ['', end + 1];
      return taken;
    };
    let at = 0;
    for (; at < text.length; at++) {
      const mark = text[at];
      if (mark === '"') {
        for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
      } else if (mark === '/' && text[at + 1] === '/') {
        break;
      } else if (mark === '{' || mark === '[') {
        const enters = closers.length === 0 || (mark === '[' && closers.at(-1) === '}');
        if (depth > 0 || !enters) depth++;
        else if (cut(at)) throw file.error(`not valid JSON: text stands before ${mark}`, line);
        else closers.push(mark === '[' ? ']' : '}');
      } else if (depth > 0) {
        if (mark === '}' || mark === ']') depth--;
      } else if (mark === ':' && closers.at(-1) === '}') {
        const { value } = item(cut(at), line, false);
        if (typeof value !== 'string')
          throw file.error('not valid JSON: expected a name in double quotes', line);
        key = value;
      } else if (mark === ',' || mark === '}' || mark === ']') {
        const listed = closers.at(-1) === ']';
        if (closers.length === 0 || (mark !== ',' && mark !== closers.pop())) {
          throw file.error(`not valid JSON: ${mark} is out of place`, line);
        }
        const content = cut(at);
        if (content) yield item(content, pieceLine, listed, key);
      }
    }
    piece = cut(at);
    if (piece.length > INPUT_LIMITS.lineBytes)
      throw file.error('the entry is past the limit of 1 MB', pieceLine);
  }
  if (closers.length > 0 || piece) {
    const fault = closers.length > 0 ? 'it ends too early' : 'text follows its end';
    yield { line: lastLine, key, listed: true, fault: `not valid JSON: ${fault}` };
  }
}
