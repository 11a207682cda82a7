import { InputError } from '@rondocast/model';
import { parseJson } from '@rondocast/text';
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { Entry, type Locate } from './entry.js';

/** Parses JSON, or else YAML. `file` names it in errors. */
export function parseSettings(text: string, file?: string): Entry {
  // Text copied from a web page may have a code fence, and no-break spaces in its indents and after its keys.
  const plain = text
    .replace(/\r\n?/g, '\n')
    .replace(/^```.*$/gm, '')
    .replace(/^[- \u00a0]*(?:[\w-]+:\u00a0+)?/gm, (start) => start.replaceAll('\u00a0', ' '));
  let parsed: { document: Document; lines: LineCounter } | undefined;
  // JSON is also valid YAML, so the YAML parser can find the line of a value in either. It is slow, so for
  // JSON it runs only when a line is needed.
  const asYaml = (): { document: Document; lines: LineCounter } => {
    const lines = new LineCounter();
    const options = { lineCounter: lines, merge: true, prettyErrors: false, logLevel: 'error' } as const;
    return (parsed ??= { document: parseDocument(plain, options), lines });
  };
  const locate: Locate = (path) => {
    const { document, lines } = asYaml();
    for (let depth = path.length; depth > 0; depth--) {
      const parent = document.getIn(path.slice(0, depth - 1), true);
      const node = document.getIn(path.slice(0, depth), true);
      const pair = isMap(parent) ? parent.items.find(({ value }) => value === node) : undefined;
      const place = pair?.key ?? node;
      if (!isNode(place) || !place.range) continue;
      const source = depth === path.length && isScalar(node) ? node.source : undefined;
      return { file, line: lines.linePos(place.range[0]).line, source };
    }
    return { file };
  };
  if (/^\s*(?:[[{]|\/[/*])/.test(plain)) {
    try {
      return new Entry(parseJson(plain, { file }), locate);
    } catch (error) {
      // The text may be YAML's flow style, which has braces but needs no quotes round its keys.
      if (/"\s*:/.test(plain) || asYaml().document.errors.length > 0) throw error;
    }
  }
  return new Entry(yamlValue(asYaml(), file), locate);
}

function yamlValue({ document, lines }: { document: Document; lines: LineCounter }, file?: string): unknown {
  const fault = document.errors.at(0);
  if (fault) {
    const cause = fault.code === 'MULTIPLE_DOCS' ? 'it holds more than one document' : fault.message;
    throw new InputError(`not valid YAML: ${cause}`, { file, line: lines.linePos(fault.pos[0]).line });
  }
  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    throw new InputError(`not valid YAML: ${(error as Error).message}`, { file });
  }
  if (value === null || value === undefined) throw new InputError('the file is empty', { file });
  return value;
}
