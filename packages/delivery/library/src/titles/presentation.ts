import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { INPUT_LIMITS, InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import type { Manifest, Track } from '@rondocast/wire';
import { parsePlaylist, type Playlist } from './playlist.js';
import { locate } from './slices.js';

const USUAL_NAMES = ['index.m3u8', 'playlist.m3u8'];

/** One variant of an HLS title, with its renditions. */
export interface Presentation {
  /** Nothing outside this folder is read. */
  readonly root: string;
  readonly heading: Pick<Manifest, 'tracks' | 'codecs' | 'resolution'>;
  /** The media playlist of each track, unless it is muxed. */
  readonly playlists: readonly (string | undefined)[];
  readonly variantCount: number;
}

export const isPlaylist = (name: string): boolean => /\.m3u8?$/i.test(name);

const isMaster = (text: string): boolean => text.includes('#EXT-X-STREAM-INF');

/** With `growing`, a last line that the encoder has not finished is left out. */
export async function readPlaylist(file: string, growing = false): Promise<Playlist> {
  try {
    if ((await stat(file)).size > INPUT_LIMITS.fileBytes) {
      throw new InputError('is past the limit of 512 MB', { file });
    }
    const text = await readFile(file, 'utf8');
    const unfinished = growing && !text.endsWith('#EXT-X-ENDLIST') && !isMaster(text);
    return parsePlaylist(unfinished ? text.slice(0, text.lastIndexOf('\n') + 1) : text, file);
  } catch (error) {
    throw fileError(error, file);
  }
}

/** The playlist of `folder` that a player would be given. */
export async function entryPlaylist(folder: string): Promise<string> {
  const entries = await readdir(folder).catch((error) => Promise.reject(fileError(error, folder) as Error));
  const names = entries.filter((name) => isPlaylist(name) && !name.startsWith('.')).sort();
  const masters: string[] = [];
  for (const name of names) {
    if (isMaster(await readFile(join(folder, name), 'utf8').catch(() => ''))) masters.push(name);
  }
  const choices = masters.length > 0 ? masters : names;
  const chosen = choices.length === 1 ? choices[0] : USUAL_NAMES.find((name) => choices.includes(name));
  if (chosen) return join(folder, chosen);
  const reason =
    names.length > 0 ? `has several playlists. Name one: ${choices.join(', ')}` : 'has no playlist';
  throw new InputError(reason, { file: folder });
}

/** Of several variants, takes the one with the highest bandwidth. */
export async function readPresentation(file: string, growing = false): Promise<Presentation> {
  const root = dirname(file);
  const { variants, renditions } = await readPlaylist(file, growing);
  const tracks: Track[] = [{ type: 'main' }];
  if (variants.length === 0) return { root, heading: { tracks }, playlists: [file], variantCount: 1 };

  const best = variants.reduce((a, b) =>
    Number(b.attributes.BANDWIDTH) > Number(a.attributes.BANDWIDTH) ? b : a,
  );
  const playlists: (string | undefined)[] = [(await locate(root, file, best)).path];
  for (const { attributes, line } of renditions) {
    const { TYPE: type, URI: uri, NAME: name, LANGUAGE: language } = attributes;
    if ((type !== 'AUDIO' && type !== 'SUBTITLES') || attributes['GROUP-ID'] !== best.attributes[type])
      continue;
    const path = uri === undefined ? undefined : (await locate(root, file, { uri, line })).path;
    const muxed = path === undefined || path === playlists[0];
    const labels = { name, language, default: attributes.DEFAULT === 'YES' };
    tracks.push({ type: type === 'AUDIO' ? 'audio' : 'subtitles', ...labels, muxed });
    playlists.push(muxed ? undefined : path);
  }
  const { CODECS: codecs, RESOLUTION: size = '' } = best.attributes;
  const heading = { tracks, codecs, resolution: /^\d+x\d+$/.exec(size)?.[0] };
  return { root, heading, playlists, variantCount: variants.length };
}
