import { InputError } from '@rondocast/model';
import { followBuffer } from './buffer.js';
import { piecesOf } from './pieces.js';
import { firstPlays, usefulCopies } from './playback.js';
import { videoOf, viewingOf } from './read-schedule.js';
import type { Schedule } from './schedule.js';
import { heldPieces } from './viewing.js';

/** How full a viewer's buffer is at one moment. */
export interface BufferLevel {
  /** The clock time, in seconds. */
  readonly time: number;
  /** Media seconds that have arrived and are not yet played, of those that the viewer goes on to play. */
  readonly held: number;
}

/** Media at a constant bit rate over variable frames is followed in about this many steps. */
const STEPS = 2048;

/**
 * The buffer of one of a schedule's viewers, from its request to the last media that it plays. Between two levels it
 * changes evenly. A viewer who was refused has none.
 */
export function viewerBuffer(schedule: Schedule, index: number): BufferLevel[] {
  if (!(index in schedule.viewers)) throw new InputError(`the schedule has no viewer ${index}`);
  const viewer = schedule.viewers[index];
  if (viewer.play === null) return [];
  const video = videoOf(schedule.titles?.[viewer.title ?? 0] ?? schedule);
  const viewing = viewingOf(schedule, index, viewer.play);
  const played = firstPlays(viewing.stretches, video.length);
  const pieces = piecesOf(viewing.hearings, video, ({ from, to }) => to - from <= video.length / STEPS);
  const copies = usefulCopies(pieces.concat(heldPieces(viewing)), played);

  const levels: BufferLevel[] = [{ time: viewer.arrival, held: 0 }];
  followBuffer(copies, played, (time, held) => {
    if (time > viewer.arrival || held > 0) levels.push({ time, held: Math.max(0, held) });
  });
  return levels;
}
