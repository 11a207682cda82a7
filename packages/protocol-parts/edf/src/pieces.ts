import { firstIndex } from '@rondocast/core';
import { bitsBefore, type Setting, TIME_TOLERANCE, type Video } from '@rondocast/model';

/** Media cut into the units in which it is sent. Piece i runs from `edges[i]` to `edges[i + 1]` seconds. */
export interface Pieces {
  /** Media seconds, rising from 0 to the length. There is one more edge than there are pieces. */
  readonly edges: Float64Array;
  /** The size of each piece. */
  readonly bits: Float64Array;
}

/** Cuts a video into pieces of `pieceLength` seconds. The last may be shorter. */
export function cutEvenly(video: Video, pieceLength: number): Pieces {
  const count = Math.max(1, Math.ceil((video.length - TIME_TOLERANCE) / pieceLength));
  const edges = Float64Array.from({ length: count + 1 }, (_, piece) =>
    piece < count ? piece * pieceLength : video.length,
  );
  const bits = Float64Array.from(
    { length: count },
    (_, piece) => bitsBefore(video, edges[piece + 1]) - bitsBefore(video, edges[piece]),
  );
  return { edges, bits };
}

/** The piece that holds `position`, or the count of pieces if it lies past the end. */
export function pieceAt({ edges, bits }: Pieces, position: number): number {
  return firstIndex(bits.length, (piece) => edges[piece + 1] > position + TIME_TOLERANCE / 10);
}

/** How many pieces start before `position`. */
export function piecesBefore({ edges, bits }: Pieces, position: number): number {
  return firstIndex(bits.length, (piece) => edges[piece] >= position - TIME_TOLERANCE / 10);
}

/** A film in pieces of a second stays within about 0.5% of the bound. A short clip needs about as many pieces. */
const UNCAPPED = { seconds: 1, leastCount: 2000 };
/** A capped link decides once for each piece's length, and needs three such slots within the wait. */
const CAPPED = { perWait: 4, least: 0.5, most: 5 };
/** An event costs time in proportion to the pieces of its title, so very long titles get longer ones. */
const MOST_PIECES = 50_000;

/** The length of a piece, in seconds, that suits a title. */
export function defaultPieceLength(
  { video, shortestSegment }: Pick<Setting, 'video' | 'shortestSegment'>,
  wait: number,
  isCapped: boolean,
): number {
  const share = wait / CAPPED.perWait;
  const capped = share >= CAPPED.least ? Math.min(share, CAPPED.most) : UNCAPPED.seconds;
  const length = isCapped ? capped : Math.min(UNCAPPED.seconds, video.length / UNCAPPED.leastCount);
  return Math.max(length, shortestSegment, video.length / MOST_PIECES);
}
