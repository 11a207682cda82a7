import type { Table } from '@rondocast/text';

/** The layout that a trace was recognised as. `sizes` is one column of sizes, and `table` any other table. */
export type TraceFormat =
  | 'sizes'
  | 'tu-berlin'
  | 'arizona-state'
  | 'evalvid'
  | 'time-size-key'
  | 'ffprobe'
  | 'encoder-log'
  | 'sabre'
  | 'table';

/** Which column of a table holds what, and what its format implies. */
export interface ColumnLayout {
  readonly format: TraceFormat;
  readonly size: number;
  /** Bits in one unit of size, if the header or the format tells. */
  readonly bitsPerUnit?: number;
  readonly time?: number;
  /** Seconds in one unit of time, if the header or the format tells. */
  readonly secondsPerUnit?: number;
  /** What the times are, if they are not when the frames are shown. */
  readonly clock?: 'sent' | 'received' | 'durations';
  /** A frame type, or a key flag. */
  readonly key?: number;
  /** `video`, `audio` and so on. */
  readonly media?: number;
  readonly stream?: number;
  /** A field that only pictures have, for when nothing else tells them from sound. */
  readonly picture?: number;
}

/** A table, and how to read frames from it. */
export interface FrameTable {
  readonly table: Table;
  readonly layout: ColumnLayout;
}

export const FRAME_TYPE = /^(?:idr|s?[ip]|bi?|pb|[hs]|\?)(?:[- _]?(?:frame|slice))?$/i;
export const PACKET_FLAGS = /^[k_][d_][c_]?$/i;
export const MEDIA_TYPE = /^(?:video|audio|subtitle|data|attachment|unknown)$/i;

/** 1 for a key frame, 0 for another, and NaN if `cell` is neither a frame type nor a flag. */
export function readKey(cell: string): number {
  if (/^(?:1(?:[.,]0+)?|true|y|yes|key|k[d_]?[c_]?|(?:i|idr|h)(?:[- _]?(?:frame|slice))?)$/i.test(cell))
    return 1;
  const other =
    /^(?:0(?:[.,]0+)?|false|n|no|delta|_|)$/i.test(cell) || FRAME_TYPE.test(cell) || PACKET_FLAGS.test(cell);
  return other ? 0 : NaN;
}
