import { INPUT_LIMITS } from '@rondocast/model';
import { NumberList, quote, type TextFile } from '@rondocast/text';
import { type LogViewings, ViewingList } from './viewing/viewing-list.js';

/** A title that a log names. */
export interface LogTitle {
  /** Empty for requests that name no title. */
  readonly name: string;
  /** How many requests the log has for it. */
  readonly requests: number;
}

export const TOO_MANY_REQUESTS = 'the log is past the limit of 50 million requests';
const MOST_TITLES = 5_000_000;

/** A title without colour codes and control characters. Those above ASCII may be bytes of another code page. */
function cleanTitle(name: string): string {
  if (/^[ -~]*$/.test(name)) return name.trim();
  return name
    .replace(/\p{Cc}\[[\d;]{0,20}m/gu, '')
    .replace(/[^ -\uffff]+/g, ' ')
    .trim()
    .normalize('NFC');
}

/** Equal for spellings of one name, such as with a no-break space or in full-width letters. */
export function titleKey(name: string): string {
  return cleanTitle(name).normalize('NFKC');
}

interface SortedRequests {
  readonly times: Float64Array;
  readonly titleIndexes: Uint32Array;
  readonly titles: LogTitle[];
  readonly viewings?: Omit<LogViewings, 'skipBadRows'>;
}

/** Requests as they are read, in any order. */
export class RequestList {
  readonly #file: TextFile;
  readonly #times = new NumberList();
  /** Left empty for as long as there is only one title. */
  readonly #titleIds = new NumberList();
  readonly #titles = new Map<string, { id: number; name: string; requests: number }>();
  #viewings?: ViewingList;

  constructor(file: TextFile) {
    this.#file = file;
  }

  get length(): number {
    return this.#times.length;
  }

  add(time: number, written: string): void {
    if (this.length === INPUT_LIMITS.requests) throw this.#file.error(TOO_MANY_REQUESTS);
    let title = this.#titles.get(written) ?? this.#titles.get(titleKey(written));
    if (!title) {
      if (this.#titles.size === MOST_TITLES)
        throw this.#file.error('the log is past the limit of 5 million titles');
      title = { id: this.#titles.size, name: cleanTitle(written), requests: 0 };
      this.#titles.set(titleKey(written), title);
    }
    title.requests++;
    if (this.#titles.size > 1) {
      while (this.#titleIds.length < this.length) this.#titleIds.push(0);
      this.#titleIds.push(title.id);
    }
    this.#times.push(time);
  }

  /** Adds a request whose viewer may do more, and returns its number. A list takes either these or plain requests. */
  start(time: number, title: string, from: number, line: number): number {
    this.add(time, title);
    (this.#viewings ??= new ViewingList()).start(from, line);
    return this.length - 1;
  }

  /** The viewer of `request` plays from `position`, which may also be `PAUSE` or `STOP`. */
  act(request: number, time: number, position: number, line: number): void {
    this.#viewings?.act(request, time, position, line);
  }

  /** In time order, with the most requested title first. */
  sorted(): SortedRequests {
    const ranked = [...this.#titles].sort(([a, x], [b, y]) => y.requests - x.requests || (a < b ? -1 : 1));
    const titles = ranked.map(([, { name, requests }]) => ({ name, requests }));
    this.#noteLookalikes(titles);
    const times = this.#times.drain();
    if (titles.length === 1 && !this.#viewings)
      return { times: times.sort(), titleIndexes: new Uint32Array(times.length), titles };
    const rankOf = new Uint32Array(titles.length);
    ranked.forEach(([, { id }], rank) => (rankOf[id] = rank));
    const ranks = new Uint32Array(times.length);
    this.#titleIds.drain().forEach((id, row) => (ranks[row] = rankOf[id]));
    // Plain requests at the same instant are ordered by title. Viewings keep the order of their rows instead,
    // since a title's rank depends on later rows, which must not affect what happens earlier.
    const byRank = this.#viewings ? 0 : 1;
    const order = new Uint32Array(times.length)
      .map((_, row) => row)
      .sort((a, b) => times[a] - times[b] || byRank * (ranks[a] - ranks[b]) || a - b);
    return {
      times: times.map((_, at) => times[order[at]]),
      titleIndexes: order.map((row) => ranks[row]),
      titles,
      viewings: this.#viewings?.sorted(order),
    };
  }

  /** Ids often differ in case alone, so such titles are not merged. */
  #noteLookalikes(titles: readonly LogTitle[]): void {
    const seen = new Map<string, string>();
    for (const { name } of titles) {
      const plain = name.toLowerCase().replace(/\.$/, '');
      const twin = seen.get(plain);
      if (twin !== undefined) {
        return this.#file.notify(`${quote(twin)} and ${quote(name)} look alike, and are kept as two titles.`);
      }
      seen.set(plain, name);
    }
  }
}
