import { bitsBefore, positionAt, TIME_TOLERANCE, type Transmission, type Video } from '@rondocast/model';

/** The part of one transmission that a viewer hears, in clock time. */
export interface Hearing {
  /** The transmission that is heard. */
  readonly transmission: Transmission;
  /** The clock time at which the viewer starts to hear it. */
  readonly start: number;
  /** The clock time at which the viewer stops hearing it. */
  readonly end: number;
}

/** Media `from` to `to`, arriving evenly between `start` and `end`. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

/** When `piece` brings `position`. */
export function arrivalOf({ start, end, from, to }: Piece, position: number): number {
  return position <= from ? start : start + ((position - from) / (to - from)) * (end - start);
}

/**
 * Turns hearings into evenly paced pieces. A constant bit rate over variable frames is even only within one
 * frame, so it is halved down to single frames, except where `isCoarseEnough` accepts a longer piece.
 */
export function piecesOf(
  hearings: readonly Hearing[],
  video: Video,
  isCoarseEnough: (piece: Piece) => boolean,
): Piece[] {
  const pieces: Piece[] = [];
  const fps = video.frames?.fps;
  for (const { transmission, start, end } of hearings) {
    const firstBit = transmission.constantBitRate ? bitsBefore(video, transmission.from) : 0;
    const bits = transmission.constantBitRate ? bitsBefore(video, transmission.to) - firstBit : 0;
    if (!fps || bits === 0) {
      const from = positionAt(transmission, video, start);
      const to = positionAt(transmission, video, end);
      if (to > from) pieces.push({ start, end, from, to });
      continue;
    }
    const secondsPerBit = (transmission.end - transmission.start) / bits;
    const halve = (piece: Piece): void => {
      const cut = Math.round(((piece.from + piece.to) / 2) * fps) / fps;
      if (cut <= piece.from || cut >= piece.to || isCoarseEnough(piece)) {
        if (piece.to > piece.from) pieces.push(piece);
        return;
      }
      const exact = transmission.start + (bitsBefore(video, cut) - firstBit) * secondsPerBit;
      const time = Math.max(piece.start, Math.min(piece.end, exact));
      halve({ start: piece.start, end: time, from: piece.from, to: cut });
      halve({ start: time, end: piece.end, from: cut, to: piece.to });
    };
    // An empty or tiny frame passes in an instant, which rounding could otherwise drop between two listens.
    const from = positionAt(transmission, video, start - TIME_TOLERANCE / 10);
    const to = positionAt(transmission, video, end + TIME_TOLERANCE / 10);
    halve({ start, end, from, to });
  }
  return pieces;
}
