import { isComment, type Line, type Row, type Table, take } from '@rondocast/text';
import { classifyPath } from './resource.js';
import { isUsualStatus, METHOD, readAddress, readStatus, TARGET } from './values.js';

const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:\.\d{1,9}|,\d{3}(?=[ \]"]))?`;
const ZONE = String.raw`(?:Z| ?[-+]\d\d:?\d\d\b| (?:UTC|GMT)\b)?`;
/**
 * The formats of time that are recognised. The most specific come first and syslog's comes last, since a
 * syslog daemon puts a time of its own before the server's.
 */
const TIME_FORMATS = [
  String.raw`\d\d?/[A-Za-z]{3}/\d{4}[: ]${CLOCK}${ZONE}`,
  String.raw`\d{4}[-/]\d\d[-/]\d\d(?:[T \t,;|_]| - )${CLOCK}${ZONE}`,
  String.raw`\d\d?[-/. ](?:\d\d?|[A-Za-z]{3})[-/. ](?:\d{4}|\d\d)(?:,? |[\t,;|:])${CLOCK}(?: [AP]M)?${ZONE}`,
  String.raw`[A-Z][a-z]{2} [A-Z][a-z]{2} [ \d]?\d ${CLOCK}(?: UTC)? \d{4}`,
  String.raw`[A-Z][a-z]{2,8} [ \d]?\d,? \d{4},? ${CLOCK}(?: [AP]M)?${ZONE}`,
  String.raw`(?<![^\s[",;|=:])1\d{9}(?:\d{3}){0,3}(?:\.\d+)?(?![^\s\]",;|}])`,
  String.raw`[A-Z][a-z]{2} [ \d]?\d ${CLOCK}`,
].map((pattern) => new RegExp(String.raw`(?<!\w)${pattern}`));

/**
 * Quoted text, a URL or a word. A URL that follows a space may hold commas and semicolons, since spaces are
 * then what separates the fields.
 */
const WORD =
  /"[^"\\]*(?:\\.[^"\\]*)*"|(?<=\s)(?:\/|https?:\/\/)[^\s"|]*[^\s",;|]|(?:\/|https?:\/\/)[^\s",;|]+|[^\s",;|={}]+/g;
const AGENT = /^(?!HTTP\/|TLS|(?:video|audio)\/|[A-Z_]+\/[\d.]+$)[a-z][\w .+-]*\/v?\d/i;
const COMMON_PREFIX = /(?:^| )(\S+) - (\S+) \[$/;
const ADDRESSES = 4;
const HEADER = [
  ...['time', 'method', 'path', 'status', 'user agent', 'user', 'remote address', 'forwarded address'],
  ...Array.from({ length: ADDRESSES }, (_, index) => `address ${index + 1}`),
];

/** A line cut into words, with their quotes. `request` indexes the word that has the path, or is −1. */
interface Words {
  readonly words: readonly string[];
  readonly request: number;
}

/**
 * Picks the word that holds the status. A field of several words shifts all that follows it, so the status
 * may be at a fixed distance from the start of the line, from the request or from the end.
 */
type StatusLocator = (line: Words) => string | undefined;

interface LineLayout {
  readonly timeFormat: RegExp;
  readonly hasMethods: boolean;
  readonly statusIn?: StatusLocator;
}

/** The fetches among the first lines. Empty if they are too few for this to be an access log. */
export function firstFetches(lines: Iterable<Line>): Line[] {
  const head = take(lines, 200, ({ text }) => !isComment(text));
  const fetches = head.filter(({ text }) => isFetch(wordsOf(text)));
  return fetches.length > head.length / 4 ? fetches : [];
}

/**
 * An access log that has no header, in any layout: each field is found by what it holds. The table has a
 * column for each address in a line, since only the whole log shows which is the viewer's. Returns nothing
 * for another kind of file, and for an access log whose times are in none of `TIME_FORMATS`.
 */
export function textLogTable(lines: () => Iterable<Line>): Table | undefined {
  const fetches = firstFetches(lines());
  const timeFormat = TIME_FORMATS.find(
    (pattern) => fetches.filter(({ text }) => pattern.test(text)).length > fetches.length / 2,
  );
  if (!timeFormat) return undefined;
  const sample = fetches.map(({ text }) => wordsOf(text));
  const hasMethods = sample.filter((line) => methodAndPath(line)[0] !== '').length > sample.length / 2;
  const layout = { timeFormat, hasMethods, statusIn: findStatus(sample) };
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (const { line, text } of lines()) {
        const isTitle = line < fetches[0].line && !/\d\d/.test(text);
        const row = isComment(text) || isTitle ? undefined : readLine(text, layout);
        if (typeof row === 'string') yield { line, cells: [], fault: row };
        else if (row) yield { line, cells: row };
      }
    },
  };
  return { header: HEADER, width: HEADER.length, sample: take(rows, 200), rows };
}

/** A word without its quotes. It also drops the colon that JSON within a line leaves before a number. */
const unquote = (word = ''): string =>
  word.startsWith('"') ? word.slice(1, -1) : word.replace(/^:(?=\d+$)/, '');

function wordsOf(text: string): Words {
  const words = text.slice(0, 20_000).replaceAll('\u00a0', ' ').match(WORD) ?? [];
  let request = -1;
  for (let at = 0; at < words.length; at++) {
    const word = unquote(words[at]);
    if (!TARGET.test(word) || /referr?er/i.test(`${words[at - 1]}${words[at - 2]}`.slice(0, 30))) continue;
    if (/^[A-Z]/.test(word) || METHOD.test(unquote(words[at - 1]))) return { words, request: at };
    if (request < 0) request = at;
  }
  return { words, request };
}

function methodAndPath({ words, request }: Words): [method: string, path: string] {
  const word = unquote(words[request]);
  const whole = /^([A-Z]+) (.*?)(?: HTTP\/[\d.]+)?$/.exec(word);
  return whole ? [whole[1], whole[2]] : [unquote(words.find((one) => METHOD.test(unquote(one)))), word];
}

function isFetch(line: Words): boolean {
  if (line.request < 0) return false;
  const [method, path] = methodAndPath(line);
  const isVideo = (classifyPath(path)?.kind ?? 'page') !== 'page';
  return method !== '' || (isVideo && line.words.some((word) => readAddress(unquote(word))));
}

/** The locator that most often finds a status. In a tie, the first that is listed here wins. */
function findStatus(lines: readonly Words[]): StatusLocator | undefined {
  const offsets = Array.from({ length: 40 }, (_, offset) => offset);
  const locators: StatusLocator[] = [
    ({ words }) =>
      words.find((_, at) =>
        /^"?(?:\w+_)?status(?:_code)?"?:?$/i.test(words[at - (words[at - 1] === ':' ? 2 : 1)]),
      ),
    ...offsets.slice(1, 3).map(
      (offset): StatusLocator =>
        ({ words, request }) =>
          words[request + offset],
    ),
    ...offsets.map(
      (offset): StatusLocator =>
        ({ words }) =>
          words[offset],
    ),
    ...offsets.map(
      (offset): StatusLocator =>
        ({ words, request }) =>
          words[request + offset],
    ),
    ...offsets.map(
      (offset): StatusLocator =>
        ({ words, request }) =>
          words[request - offset],
    ),
    ...offsets.map(
      (offset): StatusLocator =>
        ({ words }) =>
          words.at(-1 - offset),
    ),
  ];
  const hits = locators.map((locate) => lines.filter((line) => isUsualStatus(unquote(locate(line)))).length);
  const most = Math.max(...hits);
  return most > lines.length / 2 ? locators[hits.indexOf(most)] : undefined;
}

/** The cells of a line, or what is wrong with it, or nothing for a message of the server's own. */
function readLine(
  text: string,
  { timeFormat, hasMethods, statusIn }: LineLayout,
): string[] | string | undefined {
  const line = wordsOf(text);
  const { words, request } = line;
  const time = timeFormat.exec(text);
  if (request < 0 || !time) {
    const cutShort = text.replace(/\\./g, '').split('"').length % 2 === 0;
    const isDamaged = cutShort || /\bGET\b(?!.* HTTP\/)/.test(text.slice(0, 2000));
    if (request < 0 && !isDamaged && TIME_FORMATS.some((pattern) => pattern.test(text))) return undefined;
    return `the row has no ${time ? 'request' : 'time'}, unlike the rest of this access log`;
  }
  const [method, path] = methodAndPath(line);
  // Skip a request that was not HTTP at all. It has no method, and the path that was found is only its
  // referrer.
  if (hasMethods && method === '') return undefined;
  const written = unquote(statusIn?.(line));
  const status = readStatus(written) ?? (/^(?:-1?|0)$/.test(written) ? '-' : words.find(isUsualStatus));
  if (statusIn && status === undefined) return 'the row has no status, unlike the rest of this access log';

  const common = COMMON_PREFIX.exec(text.slice(Math.max(0, time.index - 300), time.index));
  const combined = common && words[request + 3]?.startsWith('"') && words[request + 4]?.startsWith('"');
  const agent = combined
    ? words[request + 4]
    : words.find((word, at) => at !== request && AGENT.test(unquote(word)));
  let forwarded = '';
  const addresses: string[] = [];
  for (const word of words) {
    const address = /^"?[\d[:a-f]/i.test(word) && /[.:]/.test(word) ? readAddress(unquote(word)) : undefined;
    // Servers quote the addresses that come in a header, and those have no port.
    if (address && word.startsWith('"') && address.port === undefined) forwarded ||= address.host;
    if (address) addresses.push(unquote(word));
  }
  // The common log format opens with the client, which may be a host name, and then the user who logged in.
  const [, client = '', user = ''] = common ?? [];
  const padded = Array.from({ length: ADDRESSES }, (_, index) => addresses[index] ?? '');
  return [usualDate(time[0]), method, path, status ?? '', unquote(agent), user, client, forwarded, ...padded];
}

/**
 * Joins a date and a time that were two fields. Syslog gives no year, so 2000 is used, which has a 29
 * February.
 */
function usualDate(written: string): string {
  return written
    .replace(/(?: - |[\t,;|] ?)(?=\d\d?:)/, ' ')
    .replace(/^([A-Z][a-z]{2}) +(\d\d?) (?=\d\d?:)/, '$2 $1 2000 ');
}
