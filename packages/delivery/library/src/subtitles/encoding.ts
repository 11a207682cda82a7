import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';

const WESTERN = 'windows-1252';

/** The encodings in which each language was written before UTF-8, the most usual first. */
const LEGACY: [languages: RegExp, encodings: string[]][] = [
  [/^(en|fr|de|es|it|pt|nl|sv|da|no|nb|nn|fi|is|ca|gl|eu|id|ms)$/, [WESTERN]],
  [/^(pl|cs|sk|hu|sl|hr|bs|ro|sq)$/, ['windows-1250', 'iso-8859-2']],
  [/^(ru|uk|bg|be|mk)$/, ['windows-1251', 'koi8-r', 'iso-8859-5']],
  [/^sr$/, ['windows-1250', 'windows-1251']],
  [/^el$/, ['windows-1253']],
  [/^tr$/, ['windows-1254']],
  [/^he$/, ['windows-1255']],
  [/^(ar|fa|ur)$/, ['windows-1256']],
  [/^(lt|lv|et)$/, ['windows-1257']],
  [/^vi$/, ['windows-1258']],
  [/^th$/, ['windows-874']],
  [/^ja$/, ['shift_jis', 'euc-jp']],
  [/^ko$/, ['euc-kr']],
  [/^zh$/, ['gb18030', 'big5']],
];
const KNOWN = LEGACY.flatMap(([, encodings]) => encodings);
/** The detector names the ISO sets, of which Windows has supersets. */
const SUPERSETS: Partial<Record<string, string>> = {
  'iso-8859-1': WESTERN,
  'iso-8859-7': 'windows-1253',
  'iso-8859-8': 'windows-1255',
  'iso-8859-9': 'windows-1254',
};

function unicodeForm(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Every format starts with ASCII, half of whose bytes are zero in UTF-16.
  if (bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[2] === 0) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** The text of a subtitle file. `guess` names the encoding if neither the file nor its `language` settled it. */
export function decodeSubtitles(bytes: Buffer, language?: string): { text: string; guess?: string } {
  // Without `stream`, some releases of Node read Windows-1252 as Latin-1.
  const decode = (encoding: string): string => new TextDecoder(encoding).decode(bytes, { stream: true });
  const unicode = unicodeForm(bytes);
  if (unicode) return { text: decode(unicode) };
  const usual = LEGACY.find(([languages]) => languages.test(language?.split('-')[0] ?? ''))?.[1];
  // Lines of times and numbers are removed, since they would outweigh the words from which the encoding is guessed.
  const words = bytes.toString('latin1').replace(/^[\d\s:,.>-]+$/gm, '');
  const likely = analyse(Buffer.from(words, 'latin1')).map(({ name }) => name.toLowerCase());
  const candidates = likely.map((name) => SUPERSETS[name] ?? name);
  const encoding = candidates.find((name) => (usual ?? KNOWN).includes(name)) ?? usual?.[0] ?? WESTERN;
  return { text: decode(encoding), guess: usual ? undefined : encoding };
}
