import { extname } from 'node:path';
import type { Keyed, Segment } from '@rondocast/media';
import { InputError } from '@rondocast/model';
import { CONTAINERS, type MediaFile } from '@rondocast/wire';
import { locate, nameOf, type Slice } from './slices.js';

export const KEY_BYTES = 16;

/** What stands in for a gap. A player that fetches it all the same finds a valid file with no media. */
const PADDING: Partial<Record<MediaFile['container'], string>> = {
  ts: 'G\x1f\xff\x10'.padEnd(188, '\xff'),
  m4s: '\0\0\0\x08free',
  mp4: '\0\0\0\x08free',
  vtt: 'WEBVTT\n',
};
const EMPTY_ID3_TAG = 'ID3\x04\0\0\0\0\0\0';

/** One media playlist of a title. */
export interface TrackPlaylist {
  /** Nothing outside this folder is read. */
  readonly root: string;
  readonly playlist: string;
  readonly track: number;
}

/** A file of a title, and where its bytes and its key are. */
export interface LocatedFile {
  readonly file: Omit<MediaFile, 'sha256'>;
  readonly slice: Slice;
  readonly keySlice?: Slice;
}

async function keyOf(
  { root, playlist }: TrackPlaylist,
  { key }: Keyed,
  sequence: number,
): Promise<{ key?: MediaFile['key']; keySlice?: Slice }> {
  if (!key) return {};
  const { attributes, line } = key;
  const fail = (reason: string): never => {
    throw new InputError(reason, { file: playlist, line });
  };
  const {
    METHOD: method,
    KEYFORMAT: format = 'identity',
    URI: uri = fail('EXT-X-KEY needs a URI'),
  } = attributes;
  if (format !== 'identity' || (method !== 'AES-128' && method !== 'SAMPLE-AES'))
    return fail('titles under DRM are not supported');
  // Without an IV, HLS uses the segment's sequence number. A gateway numbers the segments anew, so the original
  // number is written out as the IV.
  const digits =
    attributes.IV === undefined ? sequence.toString(16) : /^0x([\da-f]{1,32})$/i.exec(attributes.IV)?.[1];
  const iv = (digits ?? fail('the IV is not a hexadecimal number of 128 bits'))
    .toLowerCase()
    .padStart(32, '0');
  if (/^https?:\/\/.{1,3900}$/i.test(uri)) return { key: { method, url: uri, iv } };
  const keySlice = await locate(root, playlist, { uri, line });
  if (keySlice.length !== KEY_BYTES)
    fail(`the key "${uri}" has ${keySlice.length} bytes, and not ${KEY_BYTES}`);
  return { key: { method, name: nameOf(keySlice), iv }, keySlice };
}

export async function mediaSource(place: TrackPlaylist, segment: Segment): Promise<LocatedFile> {
  const { duration, init, discontinuity, gap, uri } = segment;
  const found = gap ? undefined : await locate(place.root, place.playlist, segment);
  const extension = extname(found?.path ?? uri)
    .slice(1)
    .toLowerCase()
    .replace('webvtt', 'vtt');
  const container = CONTAINERS.find((known) => known === extension) ?? (init ? 'm4s' : 'ts');
  const padding = PADDING[container] ?? EMPTY_ID3_TAG;
  const slice = found ?? { path: '', offset: 0, length: padding.length, version: 'gap', padding };
  const { key, keySlice } = gap ? {} : await keyOf(place, segment, segment.sequence);
  const date = /^[\w:.+-]{1,40}$/.exec(segment.date ?? '')?.[0];
  const marks = {
    ...(discontinuity && { discontinuity }),
    ...(gap && { gap }),
    ...(date && { date }),
    ...(key && { key }),
  };
  return {
    slice,
    keySlice,
    file: { track: place.track, container, duration, bytes: slice.length, ...marks },
  };
}

/** `sequence` is the number of the first segment that it applies to. */
export async function initSource(place: TrackPlaylist, init: Keyed, sequence: number): Promise<LocatedFile> {
  const slice = await locate(place.root, place.playlist, init);
  const { key, keySlice } = await keyOf(place, init, sequence);
  return {
    slice,
    keySlice,
    file: { track: place.track, container: 'mp4', bytes: slice.length, ...(key && { key }) },
  };
}
