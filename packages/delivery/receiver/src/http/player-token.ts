// Most players can be given nothing but an address, so the token may stand at the start of the path. Every address
// in a playlist or on the page is relative, and so carries the token on to segments, keys and posters.
import { createHash, timingSafeEqual } from 'node:crypto';
import { InputError } from '@rondocast/model';

/** No other route has three segments, so a title that is called "token" is not mistaken for this. */
const PREFIX = /^\/token\/([^/]+)(?=\/)/;

/** Hashes have one length, so comparing them does not give away the length of the token. */
const hashed = (text: string): Buffer => createHash('sha256').update(text).digest();

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Throws `InputError` unless `token` fits in both a header and a path. The message does not repeat it. */
export function checkPlayerToken(token: string): void {
  if (/^[!-~]+$/.test(token) && !/^\.\.?$/.test(token)) return;
  throw new InputError(
    'the player token must be ASCII letters, digits or punctuation, with no space, and not empty',
  );
}

/** What stands between a gateway's address and its routes: nothing, or the token. */
export const tokenPath = (token: string | undefined): string =>
  token === undefined ? '' : `/token/${encodeURIComponent(token)}`;

/** The route that `path` leads to. */
export const withoutToken = (path: string): string => path.replace(PREFIX, '');

/** Gives a test of whether a request bears `token`, in its path or as a bearer. Without a token, all pass. */
export function tokenTest(token: string | undefined): (request: Request) => boolean {
  if (token === undefined) return () => true;
  const expected = hashed(token);
  return ({ url, headers }) => {
    const inPath = decoded(PREFIX.exec(new URL(url).pathname)?.[1] ?? '');
    const bearer = /^Bearer +(.*)$/i.exec(headers.get('Authorization') ?? '')?.[1] ?? '';
    return [inPath, bearer].some((given) => timingSafeEqual(hashed(given), expected));
  };
}
