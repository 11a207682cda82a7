import { InputError } from '@rondocast/model';
import { TextFile } from '@rondocast/text';
import { type MediaFile, piecesOf } from '../media-file.js';

const PLAYLIST_NAME = /\.m3u8?(?:\.gz)?$/i;
const VIDEO_NAME = /\.(?:mp4|m4v|mov|mkv|webm|ts|m2ts|mts)$/i;

/**
 * The file to read for a folder: its one master playlist, or else its one playlist, or else its one video.
 */
export async function entryOf(folder: string | undefined, files: readonly MediaFile[]): Promise<MediaFile> {
  const playlists = files.filter(({ name }) => PLAYLIST_NAME.test(name));
  const masters: MediaFile[] = [];
  for (const file of playlists) {
    if (isMaster(await TextFile.open(piecesOf(file), { file: file.name }))) masters.push(file);
  }
  const candidates = [masters, playlists, files].find(({ length }) => length > 0) ?? [];
  if (candidates.length === 1) return candidates[0];
  const names = candidates.map(({ name }) => name.split(/[/\\]/).pop()).sort();
  const listed = names.slice(0, 3).join(', ') + (names.length > 3 ? ', …' : '');
  const reason =
    playlists.length > 0
      ? `the folder has ${names.length} playlists (${listed}); name one of them`
      : `the folder has no HLS playlist (.m3u8)${names.length > 0 ? `; name one of its videos (${listed})` : ''}`;
  throw new InputError(reason, { file: folder });
}

/**
 * Whether a file could be the one to read for its folder. Hidden files are not, such as the `._` copies that
 * macOS leaves on other systems' disks.
 */
export function mayBeEntry(name: string): boolean {
  return !name.startsWith('.') && (PLAYLIST_NAME.test(name) || VIDEO_NAME.test(name));
}

function isMaster(file: TextFile): boolean {
  for (const { text } of file.lines()) {
    if (/^\s*#EXT(?:INF|-X-STREAM-INF)/i.test(text)) return /STREAM-INF/i.test(text);
  }
  return false;
}
