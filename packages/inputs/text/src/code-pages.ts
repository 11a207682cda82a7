/// <reference types="node" />

const OTHER_CODE_PAGES = [
  ...[1250, 1251, 1253, 1254, 1255, 1256, 1257, 874].map((number) => `windows-${number}`),
  ...['gbk', 'shift_jis', 'euc-kr', 'big5', 'macintosh'],
];

const NON_ASCII_RUN = /[^\0-\x7f]+/g;

/** Without `stream`, some releases of Node read Windows-1252 as Latin-1, which has no € or curly quotes. */
function windows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Decodes each run of bytes above ASCII as UTF-8 if it is valid as such, and otherwise as Windows-1252. */
export function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
  return windows1252(bytes).replace(NON_ASCII_RUN, (run, at: number) => {
    if (run.length === 1) return run;
    const text = utf8.decode(bytes.subarray(at, at + run.length));
    return text.includes('\ufffd') ? run : text;
  });
}

/**
 * Makes a test of whether some text is really `wanted`, saved in another legacy code page and wrongly decoded
 * as Windows-1252. A file does not say which code page it is in, so each common one is tried.
 */
export function matchInCodePages(wanted: string): (text: string) => boolean {
  const alphabet = windows1252(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const decoders = OTHER_CODE_PAGES.map((name) => new TextDecoder(name));
  const encoder = new TextEncoder();
  return (text) => {
    if (!text.match(NON_ASCII_RUN)) return false;
    const bytes = Uint8Array.from(
      [...text].flatMap((letter) =>
        alphabet.includes(letter) ? alphabet.indexOf(letter) : [...encoder.encode(letter)],
      ),
    );
    return decoders.some((decoder) => decoder.decode(bytes) === wanted);
  };
}
