import { firstIndex } from '@rondocast/core';
import { playTime, type Reception, TIME_TOLERANCE } from '@rondocast/model';
import { firstCopies } from './first-copies.js';
import { arrivalOf, type Piece } from './pieces.js';

/** How a viewer plays. What it listens to does not matter here. */
export type Playback = Omit<Reception, 'listens'>;

/** A part of a viewing that plays without a break, from a request, a jump or a resume. */
export interface Stretch extends Playback {
  /** The clock time at which the viewer asked for it. */
  readonly asked: number;
  /** The clock time at which it stops playing. Default: at the end of the video. */
  readonly stop?: number;
}

/** Allows for one rounding in the position and one in the time. */
const LATE_AFTER = 2 * TIME_TOLERANCE;

/** The parts of constant speed in which a stretch plays a video of `length` seconds. */
function playedPieces(stretch: Stretch, length: number): Piece[] {
  const { stop = Infinity } = stretch;
  const finish = playTime(stretch, length);
  const pieces: Piece[] = [];
  let start = stretch.play;
  let from = stretch.from ?? 0;
  let speed = 1;
  for (const change of stretch.speeds ?? []) {
    if (change.at >= Math.min(finish, stop)) break;
    const to = from + (change.at - start) * speed;
    if (to > from) pieces.push({ start, end: change.at, from, to });
    [start, from, speed] = [change.at, to, change.speed];
  }
  const to = stop < finish ? from + (stop - start) * speed : length;
  if (to > from) pieces.push({ start, end: Math.min(finish, stop), from, to });
  return pieces;
}

/** When each part of the video is first played, in media order. Parts that are never played leave gaps. */
export function firstPlays(stretches: readonly Stretch[], length: number): Piece[] {
  const pieces = stretches.flatMap((stretch) => playedPieces(stretch, length));
  return stretches.length > 1 ? firstCopies(pieces, 0, length) : pieces;
}

/** The first copy to arrive of each part of the media that is `played`, in media order. */
export function usefulCopies(pieces: readonly Piece[], played: readonly Piece[]): Piece[] {
  if (played.length === 0) return [];
  const copies = firstCopies(pieces, played[0].from, played[played.length - 1].to);
  const ranges: { from: number; to: number }[] = [];
  for (const { from, to } of played) {
    const last = ranges.at(-1);
    if (last && from <= last.to) last.to = to;
    else ranges.push({ from, to });
  }
  if (ranges.length === 1) return copies;
  const useful: Piece[] = [];
  for (const range of ranges) {
    let index = firstIndex(copies.length, (other) => copies[other].to > range.from);
    for (; index < copies.length && copies[index].from < range.to; index++) {
      const copy = copies[index];
      const [from, to] = [Math.max(copy.from, range.from), Math.min(copy.to, range.to)];
      useful.push({ start: arrivalOf(copy, from), end: arrivalOf(copy, to), from, to });
    }
  }
  return useful;
}

/** The earliest time at which any of the media from `from` to `to` is `played`. Infinity if none of it is. */
export function firstDue(played: readonly Piece[], from: number, to: number): number {
  let due = Infinity;
  let index = firstIndex(played.length, (other) => played[other].to > from);
  for (; index < played.length && played[index].from < to; index++) {
    due = Math.min(due, arrivalOf(played[index], from));
  }
  return due;
}

export interface Stall {
  readonly position: number;
  readonly due: number;
  /** The end of the media that is missing or late from `position` on, as far as one piece tells. */
  readonly until: number;
  /** By how many seconds it is late at worst. Infinity if it never comes. */
  readonly delay: number;
}

function stallIn(part: Piece, copies: readonly Piece[]): Stall | undefined {
  let index = firstIndex(copies.length, (other) => copies[other].to > part.from);
  let soundUntil = part.from;
  for (let position = part.from; position < part.to - TIME_TOLERANCE;) {
    while (index < copies.length && copies[index].to <= position) index++;
    const copy = copies.at(index);
    const due = arrivalOf(part, position);
    if (!copy || copy.from > position + TIME_TOLERANCE) {
      return { position, due, until: Math.min(copy?.from ?? Infinity, part.to), delay: Infinity };
    }
    const until = Math.min(copy.to, part.to);
    // Arrival time and play time are both linear in the position here, so it is enough to compare the two
    // ends.
    const lateAtFirst = arrivalOf(copy, position) - due;
    const lateAtLast = arrivalOf(copy, until) - arrivalOf(part, until);
    const delay = Math.max(lateAtFirst, lateAtLast);
    if (delay <= LATE_AFTER) soundUntil = until;
    // Rounding can leave a sliver between two copies, which is no stall even if a late copy covers it.
    if (until - soundUntil > TIME_TOLERANCE) {
      const share = lateAtFirst >= 0 ? 0 : lateAtFirst / (lateAtFirst - lateAtLast);
      const stalls = position + share * (until - position);
      return { position: stalls, due: arrivalOf(part, stalls), until, delay };
    }
    position = until;
  }
  return undefined;
}

/** The first time at which `copies` fail to keep ahead of `played`. Both are in media order. */
export function firstStall(copies: readonly Piece[], played: readonly Piece[]): Stall | undefined {
  let first: Stall | undefined;
  for (const part of played) {
    const stall = stallIn(part, copies);
    if (stall && (!first || stall.due < first.due)) first = stall;
  }
  return first;
}
