import { InputError, type InputLocation } from '@rondocast/model';
import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';
import { quote } from './text-file.js';

const EXPECTED: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'a name in double quotes',
  ValueExpected: 'a value',
  ColonExpected: 'a colon',
  CommaExpected: 'a comma',
  CloseBraceExpected: 'a comma or }',
  CloseBracketExpected: 'a comma or ]',
  EndOfFileExpected: 'the end',
};

/**
 * Like `JSON.parse`, but it allows comments, trailing commas and a code fence, and throws an `InputError` that
 * names the line. `location.line` is the line on which `text` starts.
 */
export function parseJson(text: string, location: InputLocation = {}): unknown {
  try {
    // This is several times as fast as jsonc-parser, which therefore gets only what this refuses.
    return JSON.parse(text);
  } catch {
    return parseLoosely(text.replace(/^```.*/gm, ''), location);
  }
}

function parseLoosely(text: string, { file, line: firstLine = 1 }: InputLocation): unknown {
  const faults: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, faults, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('not valid JSON: it is nested too deeply', { file, line: firstLine });
  }
  if (faults.length === 0) return value;
  const [fault] = faults;
  const offset = Math.min(fault.offset, text.trimEnd().length);
  let line = firstLine;
  for (const lineEnds = /\r\n?|\n/g; lineEnds.test(text) && lineEnds.lastIndex <= offset;) line++;
  throw new InputError(`not valid JSON: ${describe(fault, text)}`, { file, line });
}

function describe({ error, offset, length }: ParseError, text: string): string {
  if (length === 0) return text.trim() === '' ? 'it is empty' : 'it ends too early';
  const found = quote(text.slice(offset, offset + length).replace(/^"|"$/g, ''));
  const code = printParseErrorCode(error);
  if (code === 'UnexpectedEndOfString') return `the quote before ${found} is never closed`;
  if (found.startsWith(`"'`)) return `expected a name or text in double quotes but found ${found}`;
  return `expected ${EXPECTED[code] ?? 'a value'} but found ${found}`;
}
