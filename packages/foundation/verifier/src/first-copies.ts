import { TIME_TOLERANCE } from '@rondocast/model';
import { arrivalOf, type Piece } from './pieces.js';

/** Media seconds. A piece with less than this left is used up, and the sweep always moves on this far. */
const LEAST_STEP = 1e-10;

/**
 * Seconds by which another copy must be ahead to count as the first. Without this margin, two copies that
 * differ only by rounding would keep taking turns.
 */
const LEAD = TIME_TOLERANCE / 10;

const slowness = ({ start, end, from, to }: Piece): number => (end - start) / (to - from);

/** The first copy of the media at `position`, for as long as it stays first and at most to `limit`. */
function leadingCopy(covering: readonly Piece[], position: number, limit: number): Piece {
  let first = covering[0];
  for (const piece of covering) if (arrivalOf(piece, position) < arrivalOf(first, position)) first = piece;
  const start = arrivalOf(first, position);
  let stop = Math.min(limit, first.to);
  for (const rival of covering) {
    const gain = slowness(first) - slowness(rival);
    if (gain <= 0) continue;
    const overtakes = Math.max(position, rival.from) + (arrivalOf(rival, position) - start + LEAD) / gain;
    stop = Math.min(stop, Math.max(overtakes, position + LEAST_STEP));
  }
  if (position === first.from && stop === first.to) return first;
  return { start, end: arrivalOf(first, stop), from: position, to: stop };
}

/**
 * The first copy to arrive of each part of the media from `from` to `to`, in media order and with no overlap.
 * Parts that never arrive leave gaps.
 */
export function firstCopies(pieces: readonly Piece[], from: number, to: number): Piece[] {
  const sorted = pieces.toSorted((a, b) => (a.from < b.from ? -1 : 1));
  const copies: Piece[] = [];
  const covering: Piece[] = [];
  let next = 0;
  for (let position = from; position < to - TIME_TOLERANCE;) {
    while (next < sorted.length && sorted[next].from <= position + TIME_TOLERANCE)
      covering.push(sorted[next++]);
    let kept = 0;
    for (const piece of covering) if (piece.to > position + LEAST_STEP) covering[kept++] = piece;
    while (covering.length > kept) covering.pop();
    const limit = next < sorted.length ? Math.min(sorted[next].from, to) : to;
    if (kept > 0) copies.push(leadingCopy(covering, position, limit));
    position = kept > 0 ? copies[copies.length - 1].to : limit;
  }
  return copies;
}
