import { pieceAt, type Pieces } from '@rondocast/edf';
import { TIME_TOLERANCE } from '@rondocast/model';

/** Forgetting a fragment costs at worst one more copy of its piece. */
const MOST_FRAGMENTS = 16;

const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= TIME_TOLERANCE / 10;

interface Fragment {
  readonly from: number;
  to: number;
  /** When it began to go out. */
  readonly start: number;
  end: number;
}

/** Works out which whole pieces a schedule has sent, whose segments may be of any length and in any order. */
export class Overheard {
  readonly #pieces: Pieces;
  /** For each piece that is partly sent, the fragments that may yet help to make up a newer copy. */
  readonly #fragments = new Map<number, Fragment[]>();

  constructor(pieces: Pieces) {
    this.#pieces = pieces;
  }

  /**
   * Takes media that has gone out between two times. `onWhole` is told of each piece that this completes, with
   * the latest time at which a viewer could have come and still heard all of it.
   */
  add(
    sent: Fragment,
    timeOf: (position: number) => number,
    onWhole: (piece: number, sentAt: number) => void,
  ): void {
    const { edges } = this.#pieces;
    for (
      let piece = pieceAt(this.#pieces, sent.from);
      piece + 1 < edges.length && edges[piece] < sent.to;
      piece++
    ) {
      const [from, to] = [Math.max(sent.from, edges[piece]), Math.min(sent.to, edges[piece + 1])];
      const fragments = this.#fragments.get(piece) ?? [];
      const start = timeOf(from);
      const before = fragments.find((other) => isNear(other.end, sent.start) && isNear(other.to, from));
      if (before) Object.assign(before, { to, end: sent.end });
      else fragments.push({ from, to, start, end: sent.end });
      const sentAt = this.#wholeSince(piece, fragments);
      const left = fragments.filter((fragment) => fragment.start > sentAt);
      if (left.length > 0) this.#fragments.set(piece, left.slice(-MOST_FRAGMENTS));
      else this.#fragments.delete(piece);
      if (sentAt > -Infinity) onWhole(piece, sentAt);
    }
  }

  /** Goes along the piece, and takes the newest copy of each part. The oldest of those decides. */
  #wholeSince(piece: number, fragments: readonly Fragment[]): number {
    const { edges } = this.#pieces;
    let since = Infinity;
    for (let position = edges[piece]; position < edges[piece + 1] - TIME_TOLERANCE / 10;) {
      let newest: Fragment | undefined;
      for (const fragment of fragments) {
        const covers = fragment.from <= position + TIME_TOLERANCE / 10 && fragment.to > position;
        if (covers && fragment.start >= (newest?.start ?? -Infinity)) newest = fragment;
      }
      if (!newest) return -Infinity;
      since = Math.min(since, newest.start);
      position = newest.to;
    }
    return since;
  }
}
