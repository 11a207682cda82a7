/// <reference types="node" />
import { InputError } from '@rondocast/model';
import { type Bytes, firstBytes, loadBytes } from './bytes.js';
import { decodeMixed } from './code-pages.js';

const NOT_TEXT: [signature: string, what: string][] = [
  ['PK\x03\x04', 'a ZIP archive or a spreadsheet; unpack it, or save it as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Office document; save it as CSV'],
  ['\xfd7zXZ', 'packed with xz; unpack it first'],
  ['BZh91AY', 'packed with bzip2; unpack it first'],
  ['\x28\xb5\x2f\xfd', 'packed with Zstandard; unpack it first'],
  ['\x1f\x8b', 'gzipped twice; unpack it first'],
  ['%PDF-', 'a PDF document, not plain text'],
  ['\xff\xfe\0\0', 'in UTF-32; save it as UTF-8'],
  ['\0\0\xfe\xff', 'in UTF-32; save it as UTF-8'],
];

/** The text of a whole file, whatever its encoding, without a byte-order mark. `file` is its name in errors. */
export async function decodeText(bytes: Bytes, file?: string): Promise<string> {
  return [...decodeChunks(await loadBytes(bytes, file), file)].join('');
}

/** Yields the text in pieces. Calls `onLegacy` when it has had to assume Windows-1252. */
export function* decodeChunks(
  chunks: readonly Uint8Array[],
  file?: string,
  onLegacy?: () => void,
): Generator<string> {
  const encoding = detectEncoding(firstBytes(chunks, 1024), file);
  if (encoding !== 'utf-8') {
    const decoder = new TextDecoder(encoding);
    for (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
    return;
  }
  const strict = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  let first = true;
  for (const block of wholeCharacters(chunks)) {
    let text: string;
    try {
      text = strict.decode(block);
    } catch {
      onLegacy?.();
      text = decodeMixed(block);
    }
    yield first ? text.replace(/^\ufeff/, '') : text;
    first &&= text === '';
  }
}

function detectEncoding(head: readonly number[], file?: string): string {
  const start = String.fromCharCode(...head.slice(0, 8));
  const known = NOT_TEXT.find(([signature]) => start.startsWith(signature));
  if (known) throw new InputError(`the file is ${known[1]}`, { file });
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  // In UTF-16 with no mark, every other byte of digits and Latin letters is zero.
  const zeros = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length / (head.length / 2);
  if (zeros(1) > 0.6 && zeros(0) < 0.1) return 'utf-16le';
  if (zeros(0) > 0.6 && zeros(1) < 0.1) return 'utf-16be';
  if (head.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length > Math.max(2, head.length / 25)) {
    throw new InputError('the file is binary data, not text', { file });
  }
  return 'utf-8';
}

/**
 * Recuts chunks so that no UTF-8 character is split between two. Each ends after its last ASCII byte or, if
 * that is far back, just before the start of its last character.
 */
function* wholeCharacters(chunks: readonly Uint8Array[]): Generator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array();
  for (const chunk of chunks) {
    let block = chunk;
    if (rest.length > 0) {
      block = new Uint8Array(rest.length + chunk.length);
      block.set(rest);
      block.set(chunk, rest.length);
    }
    let end = block.findLastIndex((byte) => byte < 0x80) + 1;
    if (block.length - end > 4096) {
      const lastLeadByte = block.subarray(-4).findLastIndex((byte) => byte >= 0xc0);
      end = block.length - 4 + Math.max(0, lastLeadByte);
    }
    yield block.subarray(0, end);
    rest = block.subarray(end);
  }
  yield rest;
}
