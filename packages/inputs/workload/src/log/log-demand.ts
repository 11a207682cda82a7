import { type Arrival, type Demand, InputError } from '@rondocast/model';
import { matchInCodePages, nearestName, quote } from '@rondocast/text';
import { type RequestLog, secondsSince } from './read-request-log.js';
import { titleKey } from './request-list.js';
import { viewingOf, withinVideos } from './viewing/arrivals.js';

/** The demand that was drawn from a request log. */
export interface LogDemand {
  /** The chosen requests, ready to replay. */
  readonly demand: Demand;
  /** About the choice of titles. Those about reading the file are the log's. */
  readonly notices: readonly string[];
}

/**
 * The demand for one video: the requests for `title`, or else all requests. Dates and epoch times count from
 * the first of those requests. Given the video's `length` in seconds, a position past it is an error with its line.
 */
export function logDemand(
  log: RequestLog,
  { title, length }: { readonly title?: string; readonly length?: number } = {},
): LogDemand {
  if (title !== undefined) return logCatalogDemand(log, { titles: [title], lengths: length });
  const several = `The log names ${log.titles.length} titles. All ${log.times.length} requests are taken to be for this one video (--title picks one).`;
  const { demand, notices } = demandOf(log, new Int32Array(log.titles.length), 1, length);
  return { demand, notices: log.titles.length > 1 ? [several, ...notices] : notices };
}

/**
 * The demand for many titles, numbered as in the returned `titles`. These are the ones named, or the `top` most
 * requested, or all. A named title that the log lacks is an error, unless `allowMissing` gives it no requests.
 */
export function logCatalogDemand(
  log: RequestLog,
  options: {
    readonly titles?: readonly string[];
    readonly top?: number;
    readonly allowMissing?: boolean;
    /** Seconds, of each title or of all alike. A position past the end is then an error with its line. */
    readonly lengths?: number | readonly number[];
  } = {},
): LogDemand & { readonly titles: readonly string[] } {
  const { top = Infinity, allowMissing } = options;
  if (!(top >= 1)) throw new InputError(`top must be 1 or more, not ${top}`);
  const titles = options.titles ?? log.titles.slice(0, top).map(({ name }) => name);
  const notices: string[] = [];
  const numberOf = new Int32Array(log.titles.length).fill(-1);
  titles.forEach((name, number) => {
    const index = options.titles ? findTitle(log, name) : number;
    if (index === undefined) {
      if (!allowMissing) throw new InputError(noSuchTitle(log, name), { file: log.file });
      notices.push(missingTitleNotice(name));
      return;
    }
    if (numberOf[index] >= 0) throw new InputError(`the title ${quote(name)} is named twice`);
    numberOf[index] = number;
  });
  const chosen = demandOf(log, numberOf, titles.length, options.lengths);
  return { demand: chosen.demand, notices: [...notices, ...chosen.notices], titles };
}

/** The notice that `logCatalogDemand` gives for a title that the log lacks. Compare with this, since the wording may change. */
export function missingTitleNotice(title: string): string {
  return `The log has no request for ${quote(title)}.`;
}

/** `numberOf` gives each of the log's titles its number in the demand, or −1 to leave it out. */
function demandOf(
  log: RequestLog,
  numberOf: Int32Array,
  titleCount: number,
  lengths: number | readonly number[] = Infinity,
): LogDemand {
  const { times, viewings } = log;
  const titleOf = (request: number): number => numberOf[log.titleIndexes[request]];
  const lengthOf = (request: number): number =>
    typeof lengths === 'number' ? lengths : (lengths[titleOf(request)] ?? Infinity);
  const wanted = new Uint32Array(times.length).map((_, at) => at).filter((at) => titleOf(at) >= 0);
  const { requests, notices } = viewings
    ? withinVideos(log, viewings, wanted, lengthOf)
    : { requests: wanted, notices: [] };
  const clock = (time: number): number =>
    log.epoch === undefined ? time : secondsSince(times[requests[0]], time);
  const duration = requests.length > 0 ? clock(times[requests[requests.length - 1]]) : 0;
  const counts = new Array<number>(titleCount).fill(0);
  for (const request of requests) counts[titleOf(request)]++;
  function* arrive(): Generator<Arrival> {
    for (const request of requests) {
      const arrival = { time: clock(times[request]), title: titleOf(request) };
      yield viewings ? { ...arrival, ...viewingOf(viewings, request, lengthOf(request), clock) } : arrival;
    }
  }
  const demand = {
    arrivals: { [Symbol.iterator]: arrive },
    duration,
    rates: counts.map((count) => (duration > 0 ? count / duration : 0)),
    steady: false,
    ...(viewings && { realViewers: true }),
  };
  return { demand, notices };
}

/** The exact name, or else the only one that differs in folder and extension, in case or in code page. */
function findTitle({ titles }: RequestLog, given: string): number | undefined {
  const wanted = titleKey(given);
  const exact = titles.findIndex(({ name }) => titleKey(name) === wanted);
  if (exact >= 0) return exact;
  const bare = (name: string): string => name.replace(/^\/|\/(?:\w+\.m3u8)?$|\.\w{2,4}$/g, '');
  const tests = [
    () => (name: string) => `/${bare(name)}`.endsWith(`/${bare(wanted)}`),
    () => (name: string) => name.toLowerCase() === wanted.toLowerCase(),
    () => matchInCodePages(given.trim().normalize('NFC')),
  ];
  for (const makeTest of tests) {
    const test = makeTest();
    const matches = titles.flatMap(({ name }, index) => (test(name) ? [index] : []));
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) {
      throw new InputError(
        `the title ${quote(given)} could be ${matches
          .slice(0, 2)
          .map((index) => quote(titles[index].name))
          .join(' or ')}`,
      );
    }
  }
  return undefined;
}

function noSuchTitle({ titles }: RequestLog, wanted: string): string {
  if (titles.length === 1 && titles[0].name === '')
    return `the log names no titles, so none is ${quote(wanted)}`;
  const most = titles.slice(0, 3).map(({ name, requests }) => `${quote(name)} (${requests})`);
  const nearest =
    wanted.length > 3
      ? nearestName(
          wanted,
          titles.slice(0, 10_000).map(({ name }) => name),
        )
      : undefined;
  const hint = nearest === undefined ? '' : `. Did you mean ${quote(nearest)}?`;
  return `the log has no request for ${quote(wanted)}; its most requested titles are ${most.join(', ')}${hint}`;
}
