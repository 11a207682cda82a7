import { type Demand, demandAt, InputError } from '@rondocast/model';
import { matchInCodePages, quote } from '@rondocast/text';
import { countFromFirst, type RequestLog } from './read-request-log.js';
import { titleKey } from './request-list.js';

export interface LogDemand {
  readonly demand: Demand;
  /** About the choice of titles. Those about reading the file are the log's. */
  readonly notices: readonly string[];
}

/**
 * The demand for one video: the requests for `title`, or else all requests. Dates and epoch times count from
 * the first of those requests.
 */
export function logDemand(log: RequestLog, { title }: { readonly title?: string } = {}): LogDemand {
  if (title !== undefined) return logCatalogDemand(log, { titles: [title] });
  const several = `The log names ${log.titles.length} titles. All ${log.times.length} requests are taken to be for this one video (--title picks one).`;
  return {
    demand: demandAt(log.times),
    notices: log.titles.length > 1 ? [several] : [],
  };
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
  } = {},
): LogDemand & { readonly titles: readonly string[] } {
  const { top = Infinity, allowMissing } = options;
  if (!(top >= 1)) throw new InputError(`top must be 1 or more, not ${top}`);
  const titles = options.titles ?? log.titles.slice(0, top).map(({ name }) => name);
  const notices: string[] = [];
  const numberOf = new Int32Array(log.titles.length).fill(-1);
  const counts = titles.map((name, number) => {
    const index = options.titles ? findTitle(log, name) : number;
    if (index === undefined) {
      if (!allowMissing) throw new InputError(noSuchTitle(log, name), { file: log.file });
      notices.push(`The log has no request for ${quote(name)}.`);
      return 0;
    }
    if (numberOf[index] >= 0) throw new InputError(`the title ${quote(name)} is named twice`);
    numberOf[index] = number;
    return log.titles[index].requests;
  });
  const times = log.times.filter((_, at) => numberOf[log.titleIndexes[at]] >= 0);
  const numbers = log.titleIndexes.filter((index) => numberOf[index] >= 0).map((index) => numberOf[index]);
  if (log.epoch !== undefined) countFromFirst(times);
  const duration = times.at(-1) ?? 0;
  const demand = {
    arrivals: {
      *[Symbol.iterator]() {
        for (let at = 0; at < times.length; at++) yield { time: times[at], title: numbers[at] };
      },
    },
    duration,
    rates: counts.map((count) => (duration > 0 ? count / duration : 0)),
    steady: false,
  };
  return { demand, notices, titles };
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
  return `the log has no request for ${quote(wanted)}; its most requested titles are ${most.join(', ')}`;
}
