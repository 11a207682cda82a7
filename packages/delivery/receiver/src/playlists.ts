import type { FileOutline, Manifest, PlacedFile, Track, Variant } from '@rondocast/wire';

type File = PlacedFile<FileOutline>;

/** The playlist that a player opens first. */
export const INDEX = 'index.m3u8';

/** The media type of each container. */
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

/**
 * The name of a media file. It has only numbers and a known extension, so nothing that the sender named becomes
 * part of a path.
 */
export function fileName({ index, duration, container }: File): string {
  return `${duration === undefined ? 'init' : 'segment'}-${String(index).padStart(6, '0')}.${container}`;
}

/** HLS has no escapes, so what would end the string or the line is replaced. */
const quoted = (text: string): string =>
  `"${text.replace(/"/g, "'").replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}"`;

/** What the playlists of a title list. */
export interface Listing {
  /** The title's tracks and variants. */
  readonly manifest: Omit<Manifest, 'format' | 'parts'>;
  /** The files to list, of all tracks. */
  readonly files: readonly File[];
  /** No file will be added, so the playlists end with `EXT-X-ENDLIST`. */
  readonly ended: boolean;
  /** The `BANDWIDTH` of a variant that states none. */
  readonly peakBitsPerSecond: number;
  /** Follows the name of every playlist and media segment, such as `?player=1f`. It tells players apart. */
  readonly query?: string;
}

/** The file under which a gateway offers the key of that name. */
export const keyName = (name: string): string => `key-${name}.key`;

type Attributes = Record<string, string | number | false | undefined>;

const tag = (name: string, attributes: Attributes): string =>
  `#EXT-X-${name}:${Object.entries(attributes)
    .filter(([, value]) => value)
    .map((pair) => pair.join('='))
    .join()}`;

const text = (value: string | null | undefined): string | undefined => (value ? quoted(value) : undefined);

function keyTag({ key }: File): string {
  if (!key) return tag('KEY', { METHOD: 'NONE' });
  return tag('KEY', {
    METHOD: key.method,
    URI: quoted(key.url ?? keyName(key.name ?? '')),
    IV: `0x${key.iv}`,
  });
}

/** The tags that a title's master playlist has, or its only playlist. */
function titleTags({ ended, startAt, independentSegments }: Listing['manifest']): string[] {
  // A player would otherwise start a growing playlist near its end.
  const start = ended ? startAt : 0;
  return [
    ...(start === undefined ? [] : [`#EXT-X-START:TIME-OFFSET=${Number(start.toFixed(6))}`]),
    ...(independentSegments ? ['#EXT-X-INDEPENDENT-SEGMENTS'] : []),
  ];
}

function mediaPlaylist({ manifest, files, ended, query = '' }: Listing, track: number): string[] {
  const own = files.filter((file) => file.track === track);
  const longest = own.reduce((most, { duration = 0 }) => Math.max(most, duration), 1);
  const hasInit = own.some(({ duration }) => duration === undefined);
  const lines = [
    `#EXT-X-VERSION:${hasInit ? 6 : own.some(({ key }) => key?.method === 'SAMPLE-AES') ? 5 : 3}`,
    `#EXT-X-TARGETDURATION:${manifest.tracks[track].targetDuration ?? Math.ceil(longest)}`,
    '#EXT-X-MEDIA-SEQUENCE:0',
    `#EXT-X-PLAYLIST-TYPE:${manifest.ended ? 'VOD' : 'EVENT'}`,
    ...titleTags(manifest),
  ];
  let init: File | undefined;
  let keyInForce = tag('KEY', { METHOD: 'NONE' });
  const useKeyOf = (file: File): void => {
    if (keyTag(file) !== keyInForce) lines.push((keyInForce = keyTag(file)));
  };
  for (const file of own) {
    if (file.duration === undefined) {
      init = file;
      continue;
    }
    if (file.discontinuity) lines.push('#EXT-X-DISCONTINUITY');
    if (init) {
      useKeyOf(init);
      lines.push(`#EXT-X-MAP:URI="${fileName(init)}"`);
    }
    init = undefined;
    useKeyOf(file);
    if (file.date) lines.push(`#EXT-X-PROGRAM-DATE-TIME:${file.date}`);
    if (file.gap) lines.push('#EXT-X-GAP');
    lines.push(`#EXTINF:${file.duration.toFixed(6)},`, fileName(file) + query);
  }
  return ended ? [...lines, '#EXT-X-ENDLIST'] : lines;
}

const trackPlaylist = (track: number): string => `track-${track}.m3u8`;

function rendition(type: string, labels: Omit<Track, 'type'>, index: number, place: Attributes): string {
  return tag('MEDIA', {
    TYPE: type.toUpperCase(),
    'GROUP-ID': quoted(labels.group ?? type),
    NAME: quoted(labels.name ?? `${type} ${index}`),
    LANGUAGE: text(labels.language),
    'ASSOC-LANGUAGE': text(labels.associatedLanguage),
    DEFAULT: labels.default ? 'YES' : 'NO',
    AUTOSELECT: labels.autoselect === false ? 'NO' : 'YES',
    FORCED: labels.forced && 'YES',
    CHARACTERISTICS: text(labels.characteristics),
    CHANNELS: text(labels.channels),
    ...place,
  });
}

/** The one variant of a title that lists none. */
function onlyVariant({ tracks, codecs, resolution, videoRange }: Listing['manifest']): Variant {
  const [audio, subtitles] = ['audio', 'subtitles'].map(
    (kind) => tracks.find(({ type }) => type === kind)?.type,
  );
  return { track: 0, codecs, resolution, videoRange, audio, subtitles };
}

function masterPlaylist({ manifest, peakBitsPerSecond, query = '' }: Listing): string[] {
  const { tracks, captions = [], variants = [onlyVariant(manifest)] } = manifest;
  const renditions = tracks.flatMap((track, index) =>
    track.type === 'main'
      ? []
      : rendition(track.type, track, index, { URI: !track.muxed && `"${trackPlaylist(index)}${query}"` }),
  );
  const streams = variants.flatMap((variant) => [
    tag('STREAM-INF', {
      BANDWIDTH: variant.bandwidth ?? Math.ceil(peakBitsPerSecond),
      'AVERAGE-BANDWIDTH': variant.averageBandwidth,
      CODECS: text(variant.codecs),
      'SUPPLEMENTAL-CODECS': text(variant.supplementalCodecs),
      RESOLUTION: variant.resolution,
      'FRAME-RATE': variant.frameRate,
      'VIDEO-RANGE': variant.videoRange,
      'HDCP-LEVEL': variant.hdcpLevel,
      SCORE: variant.score,
      AUDIO: text(variant.audio),
      SUBTITLES: text(variant.subtitles),
      'CLOSED-CAPTIONS': variant.captions === null ? 'NONE' : text(variant.captions),
    }),
    trackPlaylist(variant.track) + query,
  ]);
  return [
    ...titleTags(manifest),
    ...renditions,
    ...captions.map((one, index) =>
      rendition('closed-captions', one, index, { 'INSTREAM-ID': quoted(one.channel) }),
    ),
    ...streams,
  ];
}

/** The text of each playlist by its name, with the index last. A title of one track needs no master playlist. */
export function playlistsOf(listing: Listing): Map<string, string> {
  const { tracks, captions } = listing.manifest;
  const playlists = new Map<string, string>();
  const add = (name: string, lines: string[]): unknown =>
    playlists.set(name, ['#EXTM3U', ...lines, ''].join('\n'));
  const needsMaster = tracks.length > 1 || captions !== undefined;
  if (needsMaster) {
    tracks.forEach(({ muxed }, track) => muxed || add(trackPlaylist(track), mediaPlaylist(listing, track)));
  }
  add(INDEX, needsMaster ? masterPlaylist(listing) : mediaPlaylist(listing, 0));
  return playlists;
}
