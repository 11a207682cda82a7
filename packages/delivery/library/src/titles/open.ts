import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, parse, resolve } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { defaultCacheFolder, type Log } from '@rondocast/wire';
import { openHls } from './hls.js';
import { entryPlaylist, isPlaylist } from './presentation.js';
import { segment } from './segmenter.js';
import type { Title } from './title.js';

export interface OpenOptions {
  /** Default: the name of the file or folder. */
  readonly name?: string;
  /** Holds hashes, and the segments of video files and live events. Default: `~/.cache/rondocast`. */
  readonly cache?: string;
  readonly log?: Log;
  /** Gives up. Opening a large title for the first time takes as long as reading it. */
  readonly signal?: AbortSignal;
}

export async function statOf(path: string): Promise<Stats> {
  try {
    return await stat(path);
  } catch (error) {
    throw fileError(error, path);
  }
}

/** A title is named after its file or folder. A playlist with a stock name takes that of its folder. */
export function titleName(path: string, isFolder: boolean): string {
  const whole = resolve(path);
  if (isFolder) return basename(whole);
  const { name } = parse(whole);
  const stock = isPlaylist(whole) && /^(index|playlist|master|main)$/i.test(name);
  return (stock && basename(dirname(whole))) || name;
}

/** Opens an HLS folder, an HLS playlist or a video file. Throws `InputError`. */
export async function openTitle(path: string, options: OpenOptions = {}): Promise<Title> {
  const stats = await statOf(path);
  const { name = titleName(path, stats.isDirectory()), cache = defaultCacheFolder(), log } = options;
  const settings = { name, cache, log, signal: options.signal };
  if (stats.isDirectory()) return openHls(await entryPlaylist(path), settings);
  if (!stats.isFile()) throw new InputError('is not a file or a folder', { file: path });
  if (isPlaylist(path)) return openHls(path, settings);
  return openHls(await segment(path, settings), settings);
}
