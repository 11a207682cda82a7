import { InputError, type InputLocation } from '@rondocast/model';
import { quote } from './text-file.js';

/** A string, even one left open, so that no search for its end is ever repeated. */
const STRING = String.raw`"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?`;
const REMARK = new RegExp(String.raw`${STRING}|\/\/.*|\/\*[^]*?(?:\*\/|$)|${'```'}.*`, 'g');
const LAST_COMMA = new RegExp(String.raw`${STRING}|,(?=\s*[\]}])`, 'g');
const TOKEN = new RegExp(String.raw`${STRING}|[[\]{}:,]|[^ \t\r\n"[\]{}:,]+`, 'g');

/**
 * Like `JSON.parse`, but it allows comments, trailing commas and a code fence, and throws an `InputError` that
 * names the line. `location.line` is the line on which `text` starts.
 */
export function parseJson(text: string, location: InputLocation = {}): unknown {
  const strict = attempt(text);
  if (strict !== undefined) return strict;
  const blank = (match: string): string => (match.startsWith('"') ? match : match.replace(/[^\r\n]/g, ' '));
  const plain = text.replace(REMARK, blank).replace(LAST_COMMA, blank);
  const lenient = plain === text ? undefined : attempt(plain);
  if (lenient !== undefined) return lenient;
  const { at, reason } = findFault(plain);
  let line = location.line ?? 1;
  for (const lineEnds = /\r\n?|\n/g; lineEnds.test(plain) && lineEnds.lastIndex <= at;) line++;
  throw new InputError(`not valid JSON: ${reason}`, { file: location.file, line });
}

function attempt(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Engines word their errors differently and often give no position, so the grammar is walked here. */
function findFault(text: string): { at: number; reason: string } {
  const closers: string[] = [];
  let expected: 'a value' | 'a name in double quotes' | 'a colon' | 'a comma' = 'a value';
  let previous = '';
  for (const { 0: token, index: at } of text.matchAll(TOKEN)) {
    const closer = closers.at(-1);
    if (token === closer && (expected === 'a comma' || previous === '[' || previous === '{')) {
      closers.pop();
      expected = 'a comma';
    } else if (expected === 'a comma' && token === ',' && closer) {
      expected = closer === '}' ? 'a name in double quotes' : 'a value';
    } else if (expected === 'a colon' && token === ':') {
      expected = 'a value';
    } else if (expected === 'a value' && (token === '[' || token === '{')) {
      closers.push(token === '[' ? ']' : '}');
      if (token === '{') expected = 'a name in double quotes';
    } else if (expected === 'a value' && attempt(token) !== undefined) {
      expected = 'a comma';
    } else if (expected === 'a name in double quotes' && typeof attempt(token) === 'string') {
      expected = 'a colon';
    } else {
      const wanted = expected !== 'a comma' ? expected : closer ? `a comma or ${closer}` : 'the end';
      return { at, reason: `expected ${wanted} but found ${quote(token.replace(/^"|"$/g, ''))}` };
    }
    previous = token;
  }
  return { at: text.trimEnd().length, reason: previous ? 'it ends too early' : 'it is empty' };
}
