import { playTime, type Reception, TIME_TOLERANCE } from '@rondocast/model';
import { arrivalOf, type Piece } from './pieces.js';

/** How a viewer plays. What it listens to does not matter here. */
export type Playback = Omit<Reception, 'listens'>;

/** Allows for one rounding in the position and one in the time. */
const LATE_AFTER = 2 * TIME_TOLERANCE;

/** The stretches of constant speed in which the viewer plays a video of `length` seconds. */
export function playedPieces(playback: Playback, length: number): Piece[] {
  const finish = playTime(playback, length);
  const pieces: Piece[] = [];
  let start = playback.play;
  let from = playback.from ?? 0;
  let speed = 1;
  for (const change of playback.speeds ?? []) {
    if (change.at >= finish) break;
    const to = from + (change.at - start) * speed;
    if (to > from) pieces.push({ start, end: change.at, from, to });
    [start, from, speed] = [change.at, to, change.speed];
  }
  if (length > from) pieces.push({ start, end: finish, from, to: length });
  return pieces;
}

export interface Stall {
  readonly position: number;
  readonly due: number;
  /** The end of the media that is missing or late from `position` on, as far as one piece tells. */
  readonly until: number;
  /** By how many seconds it is late at worst. Infinity if it never comes. */
  readonly delay: number;
}

/** The first place where `copies` fail to keep ahead of `played`. Both are in media order. */
export function firstStall(copies: readonly Piece[], played: readonly Piece[]): Stall | undefined {
  let index = 0;
  for (const stretch of played) {
    for (let position = stretch.from; position < stretch.to - TIME_TOLERANCE;) {
      while (index < copies.length && copies[index].to <= position) index++;
      const copy = copies.at(index);
      const due = arrivalOf(stretch, position);
      if (!copy || copy.from > position + TIME_TOLERANCE) {
        return { position, due, until: copy?.from ?? played[played.length - 1].to, delay: Infinity };
      }
      const until = Math.min(copy.to, stretch.to);
      // Both are straight lines here, so the two ends decide.
      const lateAtFirst = arrivalOf(copy, position) - due;
      const lateAtLast = arrivalOf(copy, until) - arrivalOf(stretch, until);
      const delay = Math.max(lateAtFirst, lateAtLast);
      if (delay > LATE_AFTER) {
        const share = lateAtFirst >= 0 ? 0 : lateAtFirst / (lateAtFirst - lateAtLast);
        const stalls = position + share * (until - position);
        return { position: stalls, due: arrivalOf(stretch, stalls), until, delay };
      }
      position = until;
    }
  }
  return undefined;
}
