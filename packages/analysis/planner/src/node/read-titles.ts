/// <reference types="node" />
import { basename, dirname, isAbsolute, join, parse, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { constantRateVideo, type Demand, InputError, type Video } from '@rondocast/model';
import { quote } from '@rondocast/text';
import { displayName, fileBytes } from '@rondocast/text/node';
import { logCatalogDemand, missingTitleNotice, type RequestLog } from '@rondocast/workload';
import { readRequestLogFile } from '@rondocast/workload/node';
import { type ListedTitle, type Listing, MOST_TITLES } from '../catalog/input/listing.js';
import { parseListing } from '../catalog/input/parse-listing.js';
import { requestRates } from '../catalog/input/request-rates.js';
import type { CatalogRequest } from '../catalog/plan-catalog.js';
import { readSentVideo } from './read-sent-video.js';

/** Settings for `readTitlesFile`. Each one that is given replaces what the file says. */
export interface TitlesOptions {
  /** Requests a second for all titles together. */
  readonly requestRate?: number;
  /** The path of a request log. */
  readonly requests?: string;
  /** Seconds, for titles that have no file and give no length of their own. */
  readonly length?: number;
  /** For titles that have a length and give no bit rate of their own. Default 4 Mb/s. */
  readonly bitsPerSecond?: number;
  /** Skips and counts damaged rows of the table or the log, in place of failing. Default false. */
  readonly skipBadRows?: boolean;
  /** In an access log, a viewer leaves when its fetches of segments end. */
  readonly timeWatched?: boolean;
}

/** A list of titles with all that it names read, ready to be spread into a `CatalogRequest`. */
export interface TitlesFile extends Pick<CatalogRequest, 'titles' | 'limits' | 'link' | 'log'> {
  /** Assumptions that the user should be told of. */
  readonly notices: readonly string[];
}

type Notify = (notice: string) => void;

/** Reads a list of titles in JSON, YAML or CSV, with the videos and the log that it names, for `planCatalog`. */
export async function readTitlesFile(path: string, options: TitlesOptions = {}): Promise<TitlesFile> {
  const { skipBadRows, timeWatched } = options;
  const file = displayName(path);
  const listing = await parseListing(await buffer(fileBytes(path)), { file, skipBadRows });
  const notices = new Set(listing.notices);
  const notify: Notify = (notice) => notices.add(notice);
  // A list that was made on Windows has backslashes.
  const beside = (name: string): string =>
    isAbsolute(name) ? name : join(dirname(path), name.replaceAll('\\', '/'));

  const listedLog = options.requestRate === undefined ? listing.requests : undefined;
  const logPath = options.requests ?? (listedLog && beside(listedLog));
  const log =
    logPath === undefined ? undefined : await readRequestLogFile(logPath, { skipBadRows, timeWatched });
  const listed = listing.titles ?? titlesOfLog(log, file);
  const paths = listed.map((title) => title.file && beside(title.file));
  const names = namesOf(listed, paths);
  const defaults = {
    length: options.length ?? listing.length,
    bitsPerSecond: options.bitsPerSecond ?? listing.bitsPerSecond,
  };
  const videos: Video[] = [];
  for (const [index, title] of listed.entries())
    videos.push(await videoOf(title, paths[index], defaults, notify));
  const demand = log && demandOf(log, names, videos, notify);
  const rates = demand?.rates ?? requestRates(listed, options.requestRate ?? listing.requestRate, notify);
  const titles = videos.map((video, index) => ({
    name: names[index],
    path: paths[index],
    video,
    requestRate: rates[index],
  }));
  return { titles, limits: listing.limits, link: listing.link, log: demand, notices: [...notices] };
}

function titlesOfLog(log: RequestLog | undefined, file: string): ListedTitle[] {
  if (!log || log.titles[0].name === '') throw new InputError('there are no titles', { file });
  return log.titles.slice(0, MOST_TITLES).map(({ name }) => ({ name, location: { file } }));
}

/** A title without a name is named after its file, or after the folder of a playlist such as index.m3u8. */
function namesOf(titles: readonly ListedTitle[], paths: readonly (string | undefined)[]): string[] {
  const seen = new Set<string>();
  return titles.map((title, index) => {
    const path = paths[index] && resolve(paths[index]);
    const generic = path && /^(index|master|playlist|main)\.m3u8$/i.test(basename(path));
    const name = title.name ?? (path && (generic ? basename(dirname(path)) : parse(path).name));
    if (!name) throw new InputError('a title needs a name or a file', title.location);
    if (seen.has(name)) throw new InputError(`two titles are named ${quote(name)}`, title.location);
    seen.add(name);
    return name;
  });
}

function demandOf(log: RequestLog, titles: string[], videos: readonly Video[], notify: Notify): Demand {
  const lengths = videos.map(({ length }) => length);
  const { demand, notices } = logCatalogDemand(log, { titles, lengths, allowMissing: true });
  log.notices.forEach(notify);
  // Titles that have no request are counted below, and not named one by one.
  const missing = new Set(titles.map(missingTitleNotice));
  notices.filter((notice) => !missing.has(notice)).forEach(notify);
  const matched = Math.round(demand.rates.reduce((a, b) => a + b) * demand.duration);
  if (matched === 0) {
    const example = `its most requested is ${quote(log.titles[0].name)}`;
    throw new InputError(`the log has too few requests for the listed titles; ${example}`, {
      file: log.file,
    });
  }
  const unasked = demand.rates.filter((rate) => rate === 0).length;
  const others = log.times.length - matched;
  if (unasked > 0) notify(`The log has no request for ${unasked} of the ${titles.length} titles.`);
  if (others > 0)
    notify(`${others} of the log's requests are for titles that are not listed, and are left out.`);
  return demand;
}

async function videoOf(
  title: ListedTitle,
  path: string | undefined,
  defaults: Pick<Listing, 'length' | 'bitsPerSecond'>,
  notify: Notify,
): Promise<Video> {
  const length = title.length ?? (path === undefined ? defaults.length : undefined);
  if (length !== undefined) {
    const bitsPerSecond = title.bitsPerSecond ?? defaults.bitsPerSecond;
    if (bitsPerSecond === undefined)
      notify('Titles with a length and no bit rate are taken to run at 4 Mb/s.');
    return constantRateVideo(length, bitsPerSecond);
  }
  if (path === undefined) throw new InputError('a title needs a file or a length', title.location);
  try {
    const { video, notices } = await readSentVideo(path);
    for (const notice of notices) notify(`${path}: ${notice}`);
    return video;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, title.location, error.code) : error;
  }
}
