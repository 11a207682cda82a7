import { constantRateVideo, InputError, variableRateVideo } from '@rondocast/model';
import { followBuffer } from './buffer.js';
import { firstCopies } from './first-copies.js';
import { piecesOf } from './pieces.js';
import { playedPieces } from './playback.js';
import type { Schedule } from './schedule.js';
import { hearingsOf } from './verify-schedule.js';

export interface BufferLevel {
  readonly time: number;
  /** Media seconds that have arrived and are not yet played. */
  readonly held: number;
}

/** Media at a constant bit rate over variable frames is followed in about this many steps. */
const STEPS = 2048;

/**
 * The buffer of one of a schedule's viewers, from its request to the end of its video. Between two levels it
 * changes evenly. A viewer who was refused has none.
 */
export function viewerBuffer(schedule: Schedule, index: number): BufferLevel[] {
  if (!(index in schedule.viewers)) throw new InputError(`the schedule has no viewer ${index}`);
  const viewer = schedule.viewers[index];
  if (viewer.play === null) return [];
  const { length, frames } = schedule.titles?.[viewer.title ?? 0] ?? schedule;
  const video = frames ? variableRateVideo(frames.bits, frames.fps) : constantRateVideo(length);
  const pieces = piecesOf(hearingsOf(viewer, schedule), video, ({ from, to }) => to - from <= length / STEPS);
  const copies = firstCopies(pieces, viewer.from ?? 0, length);

  const levels: BufferLevel[] = [{ time: viewer.arrival, held: 0 }];
  followBuffer(copies, playedPieces({ ...viewer, play: viewer.play }, length), (time, held) => {
    if (time > viewer.arrival || held > 0) levels.push({ time, held: Math.max(0, held) });
  });
  return levels;
}
