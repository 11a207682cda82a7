// The parts of HLS (RFC 8216) that say which bytes make up a title.
import { InputError } from '@rondocast/model';

/** A file, or a range of one, that a playlist names. */
export interface Reference {
  readonly uri: string;
  readonly range?: { readonly offset: number; readonly length: number };
  readonly line: number;
}

export interface Segment extends Reference {
  readonly sequence: number;
  /** Seconds. */
  readonly duration: number;
  readonly discontinuity: boolean;
  readonly init?: Reference;
}

export interface Tag {
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly line: number;
}

/** A master playlist has variants, and a media playlist has segments. */
export interface Playlist {
  readonly variants: (Tag & Reference)[];
  readonly renditions: Tag[];
  readonly segments: Segment[];
  targetDuration: number;
  ended: boolean;
}

function attributesOf(text: string): Tag['attributes'] {
  const pairs = text.matchAll(/(?:^|,)\s*([A-Z0-9-]+)=(?:"([^"]*)"|([^,]*))/g);
  return Object.fromEntries(Array.from(pairs, ([, name, quoted, bare]) => [name, quoted ?? bare]));
}

/** Throws `InputError`. */
export function parsePlaylist(text: string, file: string): Playlist {
  // Trimming also takes off a byte-order mark.
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.trim());
  if (lines.find(Boolean) !== '#EXTM3U')
    throw new InputError('does not start with #EXTM3U', { file, line: 1 });
  const playlist: Playlist = { variants: [], renditions: [], segments: [], targetDuration: 0, ended: false };
  let next: { variant?: Tag; duration?: number; range?: string; discontinuity?: boolean } = {};
  let init: Reference | undefined;
  let sequence = 0;

  lines.forEach((content, index) => {
    const line = index + 1;
    const fail = (reason: string): never => {
      throw new InputError(reason, { file, line });
    };
    const number = (value: string): number =>
      /^\s*(\d+\.?\d*|\.\d+)\s*$/.test(value) ? Number(value) : fail(`"${value}" must be a number from 0`);
    const range = (value: string, start: () => number): Reference['range'] => {
      const [, length, offset] = /^(\d+)(?:@(\d+))?$/.exec(value) ?? fail(`"${value}" is not a byte range`);
      return { length: Number(length), offset: offset ? Number(offset) : start() };
    };
    const afterPrevious = (): number => {
      const previous = playlist.segments.at(-1);
      if (previous?.range && previous.uri === content) return previous.range.offset + previous.range.length;
      return fail('a byte range needs an offset, unless it follows another range of the same file');
    };

    const [, tag, value = ''] = /^#(EXT[A-Z-]*):?(.*)$/.exec(content) ?? [];
    const attributes = attributesOf(value);
    if (tag === 'EXTINF') next.duration = number(value.split(',')[0]);
    else if (tag === 'EXT-X-BYTERANGE') next.range = value;
    else if (tag === 'EXT-X-DISCONTINUITY') next.discontinuity = true;
    else if (tag === 'EXT-X-STREAM-INF') next.variant = { attributes, line };
    else if (tag === 'EXT-X-MEDIA') playlist.renditions.push({ attributes, line });
    else if (tag === 'EXT-X-MEDIA-SEQUENCE') sequence = number(value);
    else if (tag === 'EXT-X-TARGETDURATION') playlist.targetDuration = number(value);
    else if (tag === 'EXT-X-ENDLIST') playlist.ended = true;
    else if (tag === 'EXT-X-KEY' && attributes.METHOD !== 'NONE') fail('encrypted titles are not supported');
    else if (tag === 'EXT-X-MAP') {
      const { URI: uri = fail('EXT-X-MAP needs a URI'), BYTERANGE: bytes } = attributes;
      init = { uri, line, range: bytes === undefined ? undefined : range(bytes, () => 0) };
    } else if (content !== '' && !content.startsWith('#')) {
      if (next.variant) playlist.variants.push({ ...next.variant, uri: content, line });
      else {
        const { duration = fail('a segment needs an EXTINF line before it'), discontinuity = false } = next;
        const bytes = next.range === undefined ? undefined : range(next.range, afterPrevious);
        const place = { uri: content, range: bytes, line };
        playlist.segments.push({ ...place, sequence: sequence++, duration, discontinuity, init });
      }
      next = {};
    }
  });
  return playlist;
}
