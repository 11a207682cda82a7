import { constantRateVideo, variableRateVideo, type Video } from '@rondocast/model';
import type { Hearing } from './pieces.js';
import type { Schedule, ScheduleTitle, ScheduleViewer } from './schedule.js';
import type { Viewing } from './viewing.js';

export function videoOf({ length, bitsPerSecond, frames }: ScheduleTitle): Video {
  return frames ? variableRateVideo(frames.bits, frames.fps) : constantRateVideo(length, bitsPerSecond);
}

/** What a viewer of a saved schedule hears: each moment once, and only of its own title. */
export function hearingsOf({ listens, title = 0 }: ScheduleViewer, schedule: Schedule): Hearing[] {
  const hearings: Hearing[] = [];
  for (const listen of listens.toSorted((a, b) => a.transmission - b.transmission || a.start - b.start)) {
    const transmission = schedule.transmissions[listen.transmission];
    const previous = hearings.at(-1);
    const start = Math.max(
      listen.start,
      previous?.transmission === transmission ? previous.end : transmission.start,
    );
    const end = Math.min(listen.end, transmission.end);
    if (end > start && (transmission.title ?? 0) === title) hearings.push({ transmission, start, end });
  }
  return hearings;
}

/** Viewer `id` of a saved schedule, which started to play at `play`. Jumps that were refused play nothing. */
export function viewingOf(schedule: Schedule, id: number, play: number): Viewing {
  const viewer = schedule.viewers[id];
  const { arrival, from, stop, speeds, holds, jumps = [] } = viewer;
  const later = jumps.flatMap((jump) => (jump.play === null ? [] : [{ ...jump, play: jump.play }]));
  const stretches = [{ asked: arrival, play, from, stop, speeds }, ...later];
  return { id, stretches, holds, hearings: hearingsOf(viewer, schedule) };
}
