import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parsePlaylist, type Playlist } from '@rondocast/media';
import { INPUT_LIMITS, InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { decodeText } from '@rondocast/text';
import { onDisk } from '../paths.js';
import type { Description } from '../titles/title.js';
import { readMaster } from './master.js';

const USUAL_NAMES = ['index.m3u8', 'playlist.m3u8'];

/** The tracks of an HLS title. The best variant and its renditions come first. */
export interface Presentation {
  /** Nothing outside this folder is read. */
  readonly root: string;
  readonly description: Description;
  /** The media playlist of each track, unless it is muxed. */
  readonly playlists: readonly (string | undefined)[];
  readonly notices: readonly string[];
}

export const isPlaylist = (name: string): boolean => /\.m3u8?$/i.test(name);

export const isMaster = (text: string): boolean => text.replaceAll('\0', '').includes('#EXT-X-STREAM-INF');

/** Whether a playlist is HLS, rather than someone's list of films or songs. */
export const isHls = (name: string, text: string): boolean =>
  /#EXT-X-|^[^#\n].*\d\.(ts|m4s)\s*$/im.test(text.replaceAll('\0', '')) ||
  /^(index|master|main)\.m3u8$/i.test(name);

/** Of the playlists in a folder, the one that stands for the folder: the only one, or one with a usual name. */
export const mainPlaylist = (names: readonly string[]): string | undefined =>
  names.length === 1 ? names[0] : USUAL_NAMES.find((name) => names.includes(name));

async function playlistBytes(file: string): Promise<Buffer> {
  const stats = await stat(onDisk(file));
  // Reading a named pipe would wait for ever.
  if (!stats.isFile()) throw new InputError('is not a plain file', { file });
  if (stats.size > INPUT_LIMITS.fileBytes) throw new InputError('is past the limit of 512 MB', { file });
  return readFile(onDisk(file));
}

/** With `growing`, a last line that the encoder has not finished is left out. */
export async function readPlaylist(file: string, growing = false): Promise<Playlist> {
  try {
    const text = await decodeText(await playlistBytes(file), file);
    const unfinished = growing && !text.endsWith('#EXT-X-ENDLIST') && !isMaster(text);
    const lines = (unfinished ? text.slice(0, text.lastIndexOf('\n') + 1) : text)
      .split(/\r\n?|\n/)
      .map((content, index) => ({ text: content, line: index + 1 }))
      .filter((line) => line.text.trim() !== '');
    // A playlist without EXT-X-ENDLIST is always accepted here, and is served as far as it goes.
    return parsePlaylist(() => lines, { file, growing: true });
  } catch (error) {
    throw fileError(error, file);
  }
}

/** The playlist of `folder` that a player would be given. */
export async function entryPlaylist(folder: string): Promise<string> {
  const entries = await readdir(folder).catch((error) => Promise.reject(fileError(error, folder) as Error));
  const [names, masters] = [[] as string[], [] as string[]];
  const all = entries.filter((name) => isPlaylist(name) && !name.startsWith('.')).sort();
  for (const name of all) {
    const text = await playlistBytes(join(folder, name)).then(
      (bytes) => bytes.toString('latin1'),
      () => '',
    );
    if (isHls(name, text)) names.push(name);
    if (isMaster(text)) masters.push(name);
  }
  const choices = [masters, names].find(({ length }) => length > 0) ?? all;
  const chosen = mainPlaylist(choices);
  if (chosen) return join(folder, chosen);
  if (all.length === 0) throw new InputError('has no playlist', { file: folder }, 'not-found');
  throw new InputError(`has several playlists. Name one: ${choices.join(', ')}`, { file: folder });
}

export interface PresentationOptions {
  readonly growing?: boolean;
  /**
   * Throws `InputError` if a media playlist cannot be served. Its variant is then left out, unless it is the best
   * one.
   */
  readonly validate?: (playlist: string) => Promise<unknown>;
}

export async function readPresentation(
  file: string,
  options: PresentationOptions = {},
): Promise<Presentation> {
  const { growing = false, validate } = options;
  const top = await readPlaylist(file, growing);
  const alone: Description = { tracks: [{ type: 'main' }] };
  const { description, playlists, notices } =
    top.variants.length > 0
      ? await readMaster(file, top, validate)
      : { description: alone, playlists: [file], notices: [] };
  const media = await Promise.all(
    playlists.map(async (path) => (path && path !== file ? readPlaylist(path, growing) : top)),
  );
  const start = Number((top.start ?? media[0].start)?.attributes['TIME-OFFSET']);
  const completed = {
    ...description,
    tracks: description.tracks.map((track, index) => ({
      ...track,
      targetDuration: (growing && Math.ceil(media[index].targetDuration)) || undefined,
    })),
    independentSegments:
      top.independentSegments || media.every(({ independentSegments }) => independentSegments) || undefined,
    // A live event is watched from its beginning.
    startAt: Number.isFinite(start) && !growing ? start : undefined,
  };
  return {
    root: dirname(file),
    description: completed,
    playlists,
    notices,
  };
}
