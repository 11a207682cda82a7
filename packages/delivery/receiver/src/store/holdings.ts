import { type Messages, RangeSet, WANTS_LIMITS } from '@rondocast/wire';
import type { Segment } from '../players/segment-index.js';

/** The segments of each track that a gateway has, or has most of, kept as runs for the server. */
export class Holdings {
  readonly #runs = new Map<readonly Segment[], RangeSet>();

  /** Notes that a segment is held, or no longer is. */
  set({ trackSegments, number }: Segment, held: boolean): void {
    const runs = this.#runs.get(trackSegments) ?? new RangeSet();
    this.#runs.set(trackSegments, runs);
    if (held) runs.add(number, number + 1);
    else runs.remove(number, number + 1);
  }

  /** Whether a segment and all after it are held. */
  hasRest({ trackSegments, number }: Segment): boolean {
    return this.#runs.get(trackSegments)?.covers(number, trackSegments.length) ?? false;
  }

  /** The runs that lie ahead of any of `nexts`, the nearest first, as many as one message takes. */
  ahead(nexts: readonly Segment[]): Messages['wants']['holds'] {
    const holds = [...this.#runs].flatMap(([trackSegments, runs]) => {
      const own = nexts.filter((next) => next.trackSegments === trackSegments);
      return runs.ranges.map(([from, to]) => {
        const distances = own.map(({ number }) => (number < to ? Math.max(0, from - number) : Infinity));
        const { track, index } = trackSegments[from].file;
        return {
          distance: Math.min(...distances),
          hold: { track, from: index, to: trackSegments[to - 1].file.index + 1 },
        };
      });
    });
    return holds
      .filter(({ distance }) => distance < Infinity)
      .sort((a, b) => a.distance - b.distance)
      .slice(0, WANTS_LIMITS.holds)
      .map(({ hold }) => hold);
  }
}
