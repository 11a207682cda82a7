// The ways in which editors, spreadsheets and damage change a text file. Every reader of text is tested with these.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';

const crlf = (text: string): string => text.replaceAll('\n', '\r\n');

/** Ways to save the same content. */
export const RESAVED: Record<string, (text: string) => Buffer> = {
  'as it is': (text) => Buffer.from(text),
  'a byte-order mark and CRLF': (text) => Buffer.from(`\ufeff${crlf(text)}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
  'a comment in Windows-1252': (text) => Buffer.from(`# déjà vu, 2024\n${text}`, 'latin1'),
  'carriage returns': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'empty rows': (text) => Buffer.from(`\n${text.replaceAll('\n', '\n \n')}\n\n`),
  'no last line end': (text) => Buffer.from(text.trimEnd()),
  'a code fence': (text) => Buffer.from(`\`\`\`\n${text}\n\`\`\`\n`),
  gzip: (text) => gzipSync(text),
};

const DEBRIS = [
  ...'"\\,;\t|[]{}#:-./=\n\0\xff',
  '',
  '',
  '1e999',
  '1e-320',
  '9'.repeat(30),
  'N/A',
  'null',
  '__proto__',
];

/** One of `texts` with a few stretches replaced by debris or by other stretches of itself, and perhaps cut short. */
export function damaged(texts: readonly string[]): fc.Arbitrary<Buffer> {
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constantFrom(...DEBRIS), fc.nat()));
  return fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(edit, { minLength: 1, maxLength: 8 }),
      fc.option(fc.nat(), { freq: 2 }),
    )
    .map(([text, edits, cut]) => {
      for (const [pick, length, insert] of edits) {
        const at = pick % (text.length + 1);
        const added =
          typeof insert === 'string' ? insert : text.slice(insert % (text.length + 1)).slice(0, 20);
        text = text.slice(0, at) + added + text.slice(at + length);
      }
      return Buffer.from(cut === null ? text : text.slice(0, cut % (text.length + 1)), 'latin1');
    });
}
