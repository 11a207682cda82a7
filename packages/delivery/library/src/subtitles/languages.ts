const NAMES = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });

/** The tag that HLS wants (RFC 5646) for a code such as `fre`. Returns `undefined` if it names no language. */
export function languageTag(code: string | undefined): string | undefined {
  if (!code || !/^[a-z]{2,3}([-_]\w+)*$/i.test(code)) return undefined;
  try {
    const [tag] = Intl.getCanonicalLocales(code.replaceAll('_', '-'));
    return tag !== 'und' && NAMES.of(tag) ? tag : undefined;
  } catch {
    return undefined;
  }
}

/** The language's name in English. */
export const languageName = (tag: string): string | undefined => NAMES.of(tag);

let tagsByName: Map<string | undefined, string> | undefined;

/** The tag for a word of a file's name: a code, or a name in English. */
export function languageIn(word: string): string | undefined {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  tagsByName ??= new Map(
    letters.flatMap((first) =>
      letters.map((second) => [NAMES.of(first + second)?.toLowerCase(), first + second]),
    ),
  );
  return languageTag(tagsByName.get(word.toLowerCase()) ?? word);
}
