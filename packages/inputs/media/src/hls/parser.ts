// The parser of HLS playlists (RFC 8216). Both this package and @rondocast/library use it.
import { INPUT_LIMITS, InputError } from '@rondocast/model';
import { type Line, quote, take, type TextFile } from '@rondocast/text';
import type { Keyed, Playlist, Reference, Tag } from './playlist.js';

/** How to read a playlist. */
export interface PlaylistOptions {
  /** The name to give in errors. */
  readonly file?: string;
  /** Put up with a missing header, durations that cannot be read, and a first byte range with no offset. */
  readonly lenient?: boolean;
  /** An encoder is still writing it, so the last tag may have no file yet. */
  readonly growing?: boolean;
}

const COMMENT = /^(?:#|```)/;

export function isPlaylist(file: TextFile): boolean {
  return take(file.lines(), 5).some(({ text }) => /^\s*#EXT(?:M3U|INF|-X-)/i.test(text));
}

function attributesOf(text: string): Tag['attributes'] {
  const pairs = text.matchAll(/(?:^|,)\s*([A-Z0-9-]+)=(?:"([^"]*)"|([^,]*))/g);
  return Object.fromEntries(Array.from(pairs, ([, name, quoted, bare]) => [name, quoted ?? bare.trim()]));
}

class Parser {
  readonly playlist: Playlist = {
    variants: [],
    renditions: [],
    segments: [],
    targetDuration: 0,
    ended: false,
    independentSegments: false,
  };
  readonly #options: PlaylistOptions;
  readonly #variables = new Map<string | undefined, string | undefined>();
  readonly #keys = new Map<string, Tag>();
  /** What the tags so far say about the next URI. `announced` is the line of a tag that requires one. */
  #next: {
    announced?: number;
    variant?: Tag;
    duration?: number;
    range?: string;
    discontinuity?: true;
    gap?: true;
    date?: string;
  } = {};
  #init: Keyed | undefined;
  #sequence = 0;
  #line = 1;

  constructor(options: PlaylistOptions) {
    this.#options = options;
  }

  fail(reason: string, line = this.#line): never {
    throw new InputError(reason, { file: this.#options.file, line });
  }

  read(raw: string, line: number): void {
    this.#line = line;
    const text = raw.replace(/\{\$([\w-]+)\}/g, (whole, name: string) => this.#variables.get(name) ?? whole);
    const [, tag, value = ''] = /^#(EXT[A-Z-]*):?(.*)$/i.exec(text) ?? [];
    if (tag) this.#tag(tag.toUpperCase(), value.trim());
    else if (!COMMENT.test(text)) this.#file(text);
  }

  requireNoAnnouncement(): void {
    if (this.#next.announced) this.fail('no file follows this tag', this.#next.announced);
  }

  get #key(): Tag | undefined {
    return this.#keys.get('identity') ?? [...this.#keys.values()].at(0);
  }

  #tag(name: string, value: string): void {
    const [playlist, next, line] = [this.playlist, this.#next, this.#line];
    const tag = (): Tag => ({ attributes: attributesOf(value), line });
    if (name === 'EXTINF' || name === 'EXT-X-STREAM-INF') {
      this.requireNoAnnouncement();
      next.announced = line;
    }
    if (name === 'EXTINF') next.duration = this.#number(value.split(',')[0]);
    else if (name === 'EXT-X-STREAM-INF') next.variant = tag();
    else if (name === 'EXT-X-BYTERANGE') {
      // Parse it now so that an error names this line. Its default offset is known only with the URI.
      this.#range(value, () => 0);
      next.range = value;
    } else if (name === 'EXT-X-DISCONTINUITY') next.discontinuity = true;
    else if (name === 'EXT-X-GAP') next.gap = true;
    else if (name === 'EXT-X-PROGRAM-DATE-TIME') next.date = value;
    else if (name === 'EXT-X-MEDIA') playlist.renditions.push(tag());
    else if (name === 'EXT-X-MEDIA-SEQUENCE') this.#sequence = this.#number(value);
    else if (name === 'EXT-X-TARGETDURATION') playlist.targetDuration = this.#number(value);
    else if (name === 'EXT-X-ENDLIST') playlist.ended = true;
    else if (name === 'EXT-X-INDEPENDENT-SEGMENTS') playlist.independentSegments = true;
    else if (name === 'EXT-X-START') playlist.start = tag();
    else if (name === 'EXT-X-DEFINE') this.#variables.set(tag().attributes.NAME, tag().attributes.VALUE);
    else if (name === 'EXT-X-KEY') {
      const { METHOD: method, KEYFORMAT: format = 'identity' } = tag().attributes;
      if (method === 'NONE') this.#keys.clear();
      else this.#keys.set(format, tag());
    } else if (name === 'EXT-X-MAP') {
      const { URI: uri = this.fail('EXT-X-MAP needs a URI'), BYTERANGE: bytes } = tag().attributes;
      this.#init = {
        uri,
        line,
        key: this.#key,
        range: bytes === undefined ? undefined : this.#range(bytes, () => 0),
      };
    }
  }

  #file(uri: string): void {
    const { variants, segments } = this.playlist;
    const { variant, duration, range: bytes, discontinuity = false, gap = false, date } = this.#next;
    const line = this.#line;
    this.#next = {};
    if (variant) variants.push({ ...variant, uri, line });
    else if (duration === undefined)
      this.fail(`a segment needs an EXTINF line before it, and ${quote(uri)} has none`);
    else {
      const afterPrevious = (): number => {
        const previous = segments.at(-1);
        if (previous?.range && previous.uri === uri) return previous.range.offset + previous.range.length;
        return this.#options.lenient
          ? 0
          : this.fail('a byte range needs an offset, unless it follows another range of the same file');
      };
      const range = bytes === undefined ? undefined : this.#range(bytes, afterPrevious);
      const [sequence, init, key] = [this.#sequence++, this.#init, this.#key];
      segments.push({ uri, range, line, sequence, duration, discontinuity, gap, date, init, key });
    }
    if (variants.length > 0 && segments.length > 0)
      this.fail('the playlist mixes segments with other playlists');
  }

  #number(text: string): number {
    if (/^\s*(\d+\.?\d*|\.\d+)\s*$/.test(text)) return Number(text);
    return this.#options.lenient ? 0 : this.fail(`${quote(text)} must be a number from 0`);
  }

  #range(text: string, start: () => number): Reference['range'] {
    const [, length, offset] =
      /^(\d+)(?:@(\d+))?$/.exec(text) ?? this.fail(`${quote(text)} is not a byte range`);
    return { length: Number(length), offset: offset ? Number(offset) : start() };
  }
}

/** Parses a master or media playlist. `lines` is called more than once. Throws `InputError`, with the line. */
export function parsePlaylist(lines: () => Iterable<Line>, options: PlaylistOptions = {}): Playlist {
  const parser = new Parser(options);
  if (!options.lenient && take(lines(), 1).at(0)?.text.trim() !== '#EXTM3U')
    parser.fail('does not start with #EXTM3U');
  // Count the segments before parsing them, since a playlist past the limit might not fit in memory.
  let files = 0;
  for (const { text } of lines()) {
    if (!COMMENT.test(text.trimStart()) && ++files > INPUT_LIMITS.segments) {
      throw new InputError('the playlist is past the limit of 5 million segments', { file: options.file });
    }
  }
  for (const { text, line } of lines()) parser.read(text.trim(), line);
  if (!options.growing) parser.requireNoAnnouncement();
  return parser.playlist;
}
