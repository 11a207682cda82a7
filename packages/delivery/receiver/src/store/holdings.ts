import { type Messages, RangeSet, WANTS_LIMITS } from '@rondocast/wire';
import type { Segment } from '../players/reels.js';

/** The segments of each track that a gateway has, or has most of, kept as runs for the server. */
export class Holdings {
  readonly #runs = new Map<readonly Segment[], RangeSet>();

  set({ reel, number }: Segment, held: boolean): void {
    const runs = this.#runs.get(reel) ?? new RangeSet();
    this.#runs.set(reel, runs);
    if (held) runs.add(number, number + 1);
    else runs.remove(number, number + 1);
  }

  /** Whether a segment and all after it are held. */
  hasRest({ reel, number }: Segment): boolean {
    return this.#runs.get(reel)?.covers(number, reel.length) ?? false;
  }

  /** The runs that lie ahead of any of `nexts`, the nearest first, as many as one message takes. */
  ahead(nexts: readonly Segment[]): Messages['wants']['holds'] {
    const holds = [...this.#runs].flatMap(([reel, runs]) => {
      const own = nexts.filter((next) => next.reel === reel);
      return runs.ranges.map(([from, to]) => {
        const distances = own.map(({ number }) => (number < to ? Math.max(0, from - number) : Infinity));
        const { track, index } = reel[from].file;
        return {
          distance: Math.min(...distances),
          hold: { track, from: index, to: reel[to - 1].file.index + 1 },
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
