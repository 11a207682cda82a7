// What an HLS playlist (RFC 8216) says.

/** A file, or a range of one, that a playlist names. */
export interface Reference {
  /** As written in the playlist, with its variables filled in. */
  readonly uri: string;
  /** In bytes. Absent when the whole file is meant. */
  readonly range?: { readonly offset: number; readonly length: number };
  /** Counted from 1. */
  readonly line: number;
}

/** A tag that has a list of attributes. */
export interface Tag {
  /** Without their quotes. */
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  /** Its line in the playlist, counted from 1. */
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
  /**
   * An `EXT-X-DISCONTINUITY` comes before it, so its timestamps or encoding may differ from the previous
   * segment's.
   */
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
  /** The `EXT-X-STREAM-INF` tags, each with the media playlist that it names. */
  readonly variants: (Tag & Reference)[];
  /** The `EXT-X-MEDIA` tags. */
  readonly renditions: Tag[];
  /** In playing order. */
  readonly segments: Segment[];
  /** Seconds, or 0 if it is not stated. */
  targetDuration: number;
  /** It has `EXT-X-ENDLIST`, so no more segments will be added. */
  ended: boolean;
  /** It has `EXT-X-INDEPENDENT-SEGMENTS`, so each segment can be decoded without the others. */
  independentSegments: boolean;
  /** Its `EXT-X-START`. */
  start?: Tag;
}
