// A file's name is bytes, which need not be UTF-8. Each byte of such a name is kept in a string as a lone surrogate.
import { isUtf8 } from 'node:buffer';

const ESCAPE = 0xdc00;
const ESCAPED = /[\udc80-\udcff]/u;

/** A name from a folder's listing, as a string from which `onDisk` gets the same bytes back. */
export function nameFromDisk(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : ESCAPE + byte)));
}

/** What the file system is given for `path`. */
export function onDisk(path: string): string | Buffer {
  if (!ESCAPED.test(path)) return path;
  return Buffer.concat(
    Array.from(path, (letter) =>
      ESCAPED.test(letter) ? Buffer.of(letter.charCodeAt(0) - ESCAPE) : Buffer.from(letter),
    ),
  );
}

/** `path` for people to read. Bytes that are not UTF-8 are taken for Latin-1. */
export function readable(path: string): string {
  return path.replace(new RegExp(ESCAPED, 'gu'), (byte) => String.fromCharCode(byte.charCodeAt(0) - ESCAPE));
}

/** `path` as one word of a POSIX shell. */
export function shellWord(path: string): string {
  const quoted = `'${path.replaceAll("'", String.raw`'\''`)}'`;
  return quoted.replace(
    new RegExp(ESCAPED, 'gu'),
    (byte) => `'"$(printf '\\${(byte.charCodeAt(0) - ESCAPE).toString(8)}')"'`,
  );
}
