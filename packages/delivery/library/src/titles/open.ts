import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, parse, resolve } from 'node:path';
import { formatBits, InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { defaultCacheFolder, type Log } from '@rondocast/wire';
import { DEFAULT_CACHE_BYTES } from '../cache/upkeep.js';
import { companionsOf } from '../folders/companions.js';
import { entryPlaylist, isPlaylist } from '../hls/presentation.js';
import { readSlice } from '../hls/slices.js';
import { onDisk, readable } from '../paths.js';
import type { CacheSettings, Outcome, Source } from '../preparing/jobs.js';
import { runJob } from '../preparing/threads.js';
import { filmFiles } from './film-files.js';
import { type FileReader, Title } from './title.js';

/** The log says that a title is being prepared only if that takes longer than this. */
const NOTICEABLE_MS = 2000;

/** How to open a title. */
export interface OpenOptions {
  /** Default: the name of the file or folder. */
  readonly name?: string;
  /** Holds the indexes of films, the hashes of HLS titles, and live events. Default: `~/.cache/rondocast`. */
  readonly cache?: string;
  /** The most that indexes, hashes and copies may take. Those unused for longest go first. Default: 10 GB. */
  readonly cacheBytes?: number;
  /** Keep each film's segments in the cache, for films on a slow disk or share. Default: only an index is kept. */
  readonly keepCopies?: boolean;
  /** Gets a warning for each thing that is left out or changed. */
  readonly log?: Log;
  /** Cancels the opening. Opening a large title for the first time takes as long as reading it. */
  readonly signal?: AbortSignal;
}

export function cacheSettings(options: OpenOptions): CacheSettings {
  const { cache = defaultCacheFolder(), cacheBytes = DEFAULT_CACHE_BYTES, keepCopies = false } = options;
  if (!(cacheBytes > 0)) throw new InputError(`the size of the cache must be above 0, not ${cacheBytes}`);
  return { cache, cacheBytes, keepCopies };
}

export async function statOf(path: string): Promise<Stats> {
  try {
    return await stat(onDisk(path));
  } catch (error) {
    throw fileError(error, readable(path));
  }
}

/** A title is named after its file or folder. A playlist such as `index.m3u8` takes the name of its folder. */
export function titleName(path: string, isFolder: boolean): string {
  const whole = readable(resolve(path));
  if (isFolder) return basename(whole);
  const { name } = parse(whole);
  const stock = isPlaylist(whole) && /^(index|playlist|master|main)$/i.test(name);
  return (stock && basename(dirname(whole))) || name;
}

export function logNotices(name: string, notices: readonly string[], log?: Log): void {
  for (const notice of notices)
    log?.({ level: 'warn', event: 'title-notice', title: name, message: `${name}: ${notice}` });
}

/** Prepares a title ahead of all background work, unless the cache has it. */
export async function openSource(
  name: string,
  source: Source,
  options: OpenOptions,
): Promise<[Title, Outcome]> {
  const job = { ...cacheSettings(options), path: source.path, sidecars: source.sidecars };
  const { title: opened, ...outcome } = await runJob({ ...job, depth: 'open' }, 'asked', options.signal);
  if (!opened) throw new Error(`${name} was prepared, but not opened`);
  const { id, description, parts, storage } = opened;
  const readFile: FileReader =
    'index' in storage
      ? filmFiles(source.path, storage, () => runJob({ ...job, depth: 'verify' }, 'asked'))
      : ({ index }, skip, target) => readSlice(storage.slices[index], skip, target);
  const title = new Title(
    { name, id, live: false, ...description },
    readFile,
    'keys' in storage ? storage.keys : undefined,
  );
  for (const part of parts) title.layout.append(part);
  title.ended = true;
  return [title, outcome];
}

/** What the title at `path` is made from. */
export async function sourceAt(path: string): Promise<Source> {
  const stats = await statOf(path);
  if (stats.isDirectory()) return { path: await entryPlaylist(path), sidecars: [] };
  if (!stats.isFile()) throw new InputError('is not a file or a folder', { file: path });
  return { path, sidecars: isPlaylist(path) ? [] : (await companionsOf(path)).sidecars };
}

/** Opens an HLS folder, an HLS playlist, or a film with the subtitles beside it. Throws `InputError`. */
export async function openTitle(path: string, options: OpenOptions = {}): Promise<Title> {
  const stats = await statOf(path);
  const { name = titleName(path, stats.isDirectory()), log } = options;
  const size = stats.isFile() && !isPlaylist(path) ? ` (${formatBits(8 * stats.size)})` : '';
  const message = `Preparing ${name}${size}. This is done once.`;
  const timer = setTimeout(
    () => log?.({ level: 'info', event: 'title-preparing', title: name, message }),
    NOTICEABLE_MS,
  );
  try {
    const [title, { notices }] = await openSource(name, await sourceAt(path), options);
    logNotices(name, notices, log);
    return title;
  } finally {
    clearTimeout(timer);
  }
}
