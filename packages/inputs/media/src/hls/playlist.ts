// What an HLS playlist (RFC 8216) says.

/** A file, or a range of one, that a playlist names. */
export interface Reference {
  readonly uri: string;
  readonly range?: { readonly offset: number; readonly length: number };
  /** Counted from 1. */
  readonly line: number;
}

/** A tag that has a list of attributes. */
export interface Tag {
  /** Without their quotes. */
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly line: number;
}

/** A file that may be encrypted. */
export interface Keyed extends Reference {
  /** The `EXT-X-KEY` in force. Of several, it is the one that needs no DRM, if there is such a one. */
  readonly key?: Tag;
}

/** A media segment. */
export interface Segment extends Keyed {
  /** Its media sequence number. */
  readonly sequence: number;
  /** Seconds. */
  readonly duration: number;
  readonly discontinuity: boolean;
  /** It has no media, and its file need not exist. */
  readonly gap: boolean;
  /** Its `EXT-X-PROGRAM-DATE-TIME`. */
  readonly date?: string;
  /** The `EXT-X-MAP` in force. Segments that share one have the same object. */
  readonly init?: Keyed;
}

/** A master playlist has variants, and a media playlist has segments. */
export interface Playlist {
  readonly variants: (Tag & Reference)[];
  /** The `EXT-X-MEDIA` tags. */
  readonly renditions: Tag[];
  readonly segments: Segment[];
  /** Seconds, or 0 if it is not stated. */
  targetDuration: number;
  ended: boolean;
  independentSegments: boolean;
  /** Its `EXT-X-START`. */
  start?: Tag;
}
