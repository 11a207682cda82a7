import type { Sending } from '@rondocast/edf';
import { OBJECT_SECONDS, type PlacedFile, trackGroup } from '@rondocast/wire';
import { SLOT_SECONDS } from '../link/budget.js';
import type { Source } from '../schedule/broadcast.js';

/**
 * Multicast has no flow control, so a file goes no faster than it has to. A player that is building its lead needs
 * a few times the play rate, and one that is waiting needs the file within a fraction of a second.
 */
const PACE = { timesPlayRate: 4, urgentSeconds: 0.3, mostBitsPerSecond: 100e6 };

/** What is left of the deadline for a gateway to mend its losses in. */
const REPAIR_SECONDS = 1.5;

/** Sends a file to its track's group. Resolves when the last packet has left. */
export async function multicastFile(
  file: PlacedFile,
  { due, slots }: Sending,
  source: Source,
  now: number,
): Promise<void> {
  const { offset, bytes, duration = 0, track } = file;
  const calm = Math.min(
    duration / PACE.timesPlayRate,
    Math.max(PACE.urgentSeconds, due - now - REPAIR_SECONDS),
  );
  const seconds = Math.max(calm, (8 * bytes) / PACE.mostBitsPerSecond, slots.length * SLOT_SECONDS);
  const count = Math.min(bytes, Math.ceil(seconds / OBJECT_SECONDS));
  const group = trackGroup(source.session, track);
  const timeOf = (index: number): number => now + (seconds * index) / count;
  const offsetOf = (index: number): number => offset + Math.round((bytes * index) / count);
  const objects = Array.from({ length: count }, (_, index) => ({
    group,
    start: timeOf(index),
    end: timeOf(index + 1),
    from: offsetOf(index),
    to: offsetOf(index + 1),
  }));
  await Promise.all(objects.map((object) => source.emitter.emitSoon(object)));
}
