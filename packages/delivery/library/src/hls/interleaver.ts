import type { Run } from '../titles/parts.js';

/** Sound is cut between its own frames, so a segment of it may start up to this long before its picture. */
const SKEW_SECONDS = 0.25;

/** Groups the segments of several tracks by the segment of the main track, track 0, in which they start. */
export class Interleaver<File> {
  readonly #queues: Run<File>[][];
  /** How far each track has been taken, in seconds. */
  readonly #taken: number[];

  constructor(trackCount: number) {
    this.#queues = Array.from({ length: trackCount }, () => []);
    this.#taken = this.#queues.map(() => 0);
  }

  push(track: number, run: Run<File>): void {
    this.#queues[track].push(run);
  }

  /**
   * The next group, once the `awaited` tracks have reached its end. `final` says that no more segments will come,
   * so the last group takes all that is left.
   */
  take(awaited: readonly number[], final: boolean): Run<File> | undefined {
    const main = this.#queues[0];
    // A segment of no length goes with the next one.
    const count = main.findIndex(({ duration }) => duration > 0) + 1;
    if (count === 0) return undefined;
    const { duration } = main[count - 1];
    const last = final && main.findLastIndex((run) => run.duration > 0) < count;
    const end = last ? Infinity : this.#taken[0] + duration - Math.min(SKEW_SECONDS, duration / 2);
    const reach = (track: number): number =>
      this.#queues[track].reduce((sum, run) => sum + run.duration, this.#taken[track]);
    if (!final && awaited.some((track) => reach(track) < end)) return undefined;
    const files = this.#queues.flatMap((queue, track) => {
      let taken = 0;
      while (taken < queue.length && this.#taken[track] < end) this.#taken[track] += queue[taken++].duration;
      return queue.splice(0, taken).flatMap((run) => run.files);
    });
    return { duration, files };
  }
}
