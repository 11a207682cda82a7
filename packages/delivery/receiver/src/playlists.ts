import type { FileOutline, Manifest, PlacedFile, Track } from '@rondocast/wire';

type File = PlacedFile<FileOutline>;

export const INDEX = 'index.m3u8';

export const CONTENT_TYPES: Record<File['container'], string> = {
  ts: 'video/mp2t',
  mp4: 'video/mp4',
  m4s: 'video/mp4',
  aac: 'audio/aac',
  mp3: 'audio/mpeg',
  ac3: 'audio/ac3',
  ec3: 'audio/eac3',
  vtt: 'text/vtt',
};

/** Made of numbers and a known extension only. Nothing that the sender named becomes part of a path. */
export function fileName({ index, duration, container }: File): string {
  return `${duration === undefined ? 'init' : 'segment'}-${String(index).padStart(6, '0')}.${container}`;
}

/** HLS has no escapes, so what would end the string or the line is replaced. */
const quoted = (text: string): string =>
  `"${text.replace(/"/g, "'").replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}"`;

/** What the playlists of a title list. */
export interface Listing {
  readonly manifest: Omit<Manifest, 'format' | 'parts'>;
  readonly files: readonly File[];
  readonly ended: boolean;
  readonly peakBitsPerSecond: number;
  /** Follows the name of every playlist and media segment, such as `?player=1f`. It tells players apart. */
  readonly query?: string;
}

function mediaPlaylist({ manifest, files, ended, query = '' }: Listing, track: number): string[] {
  const own = files.filter((file) => file.track === track);
  const longest = own.reduce((most, { duration = 0 }) => Math.max(most, duration), 1);
  const lines = [
    `#EXT-X-VERSION:${own.some(({ duration }) => duration === undefined) ? 6 : 3}`,
    `#EXT-X-TARGETDURATION:${Math.ceil(longest)}`,
    '#EXT-X-MEDIA-SEQUENCE:0',
    // A player would otherwise start a growing playlist near its end.
    ...(manifest.ended
      ? ['#EXT-X-PLAYLIST-TYPE:VOD']
      : ['#EXT-X-PLAYLIST-TYPE:EVENT', '#EXT-X-START:TIME-OFFSET=0']),
  ];
  let init: File | undefined;
  for (const file of own) {
    if (file.duration === undefined) {
      init = file;
      continue;
    }
    if (file.discontinuity) lines.push('#EXT-X-DISCONTINUITY');
    if (init) lines.push(`#EXT-X-MAP:URI="${fileName(init)}"`);
    init = undefined;
    lines.push(`#EXTINF:${file.duration.toFixed(6)},`, fileName(file) + query);
  }
  return ended ? [...lines, '#EXT-X-ENDLIST'] : lines;
}

const trackPlaylist = (track: number): string => `track-${track}.m3u8`;

function rendition(
  { type, name, language, default: isDefault, muxed }: Track,
  track: number,
  query: string,
): string {
  const attributes = [
    `TYPE=${type.toUpperCase()}`,
    `GROUP-ID="${type}"`,
    `NAME=${quoted(name ?? `${type} ${track}`)}`,
    language && `LANGUAGE=${quoted(language)}`,
    `DEFAULT=${isDefault ? 'YES' : 'NO'},AUTOSELECT=YES`,
    !muxed && `URI="${trackPlaylist(track)}${query}"`,
  ];
  return `#EXT-X-MEDIA:${attributes.filter(Boolean).join()}`;
}

function masterPlaylist({
  manifest: { tracks, codecs, resolution },
  peakBitsPerSecond,
  query = '',
}: Listing): string[] {
  const has = (wanted: Track['type']): boolean => tracks.some(({ type }) => type === wanted);
  const attributes = [
    `BANDWIDTH=${Math.ceil(peakBitsPerSecond)}`,
    codecs && `CODECS=${quoted(codecs)}`,
    resolution && `RESOLUTION=${resolution}`,
    has('audio') && 'AUDIO="audio"',
    has('subtitles') && 'SUBTITLES="subtitles"',
  ];
  return [
    ...tracks.flatMap((track, index) => (track.type === 'main' ? [] : [rendition(track, index, query)])),
    `#EXT-X-STREAM-INF:${attributes.filter(Boolean).join()}`,
    trackPlaylist(0) + query,
  ];
}

/** The text of each playlist by its name, with the index last. A title of one track needs no master playlist. */
export function playlistsOf(listing: Listing): Map<string, string> {
  const { tracks } = listing.manifest;
  const playlists = new Map<string, string>();
  const add = (name: string, lines: string[]): unknown =>
    playlists.set(name, ['#EXTM3U', ...lines, ''].join('\n'));
  if (tracks.length > 1) {
    tracks.forEach(({ muxed }, track) => muxed || add(trackPlaylist(track), mediaPlaylist(listing, track)));
  }
  add(INDEX, tracks.length > 1 ? masterPlaylist(listing) : mediaPlaylist(listing, 0));
  return playlists;
}
