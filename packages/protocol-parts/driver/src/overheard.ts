import { pieceAt, type Pieces } from '@rondocast/edf';
import { TIME_TOLERANCE } from '@rondocast/model';

/**
 * The most fragments kept for one piece. Dropping an older one is safe: at worst the piece is sent once more.
 */
const MOST_FRAGMENTS = 16;

const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= TIME_TOLERANCE / 10;

interface Fragment {
  readonly from: number;
  to: number;
  /** When it began to go out. */
  readonly start: number;
  end: number;
}

/** Removes the fragments that began at or before `time`. It works in place, since it runs for every piece sent. */
function dropUpTo(fragments: Fragment[], time: number): void {
  let kept = 0;
  for (const fragment of fragments) if (fragment.start > time) fragments[kept++] = fragment;
  while (fragments.length > kept) fragments.pop();
}

/** Works out which whole pieces a schedule has sent, whose segments may be of any length and in any order. */
export class Overheard {
  readonly #pieces: Pieces;
  /** For each piece, the fragments that may yet help to make up a newer copy. */
  readonly #fragments: readonly Fragment[][];

  constructor(pieces: Pieces) {
    this.#pieces = pieces;
    this.#fragments = Array.from(pieces.bits, () => []);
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
      const fragments = this.#fragments[piece];
      let before: Fragment | undefined;
      let seconds = to - from;
      for (const other of fragments) {
        seconds += other.to - other.from;
        if (!before && isNear(other.end, sent.start) && isNear(other.to, from)) before = other;
      }
      if (before) {
        before.to = to;
        before.end = sent.end;
      } else fragments.push({ from, to, start: timeOf(from), end: sent.end });
      const couldBeWhole = seconds >= edges[piece + 1] - edges[piece] - TIME_TOLERANCE * fragments.length;
      const sentAt = couldBeWhole ? this.#wholeSince(piece, fragments) : -Infinity;
      if (sentAt > -Infinity) {
        dropUpTo(fragments, sentAt);
        onWhole(piece, sentAt);
      }
      if (fragments.length > MOST_FRAGMENTS) fragments.shift();
    }
  }

  /**
   * The latest time from which a viewer would have heard all of the piece, or −∞ if some of it is missing.
   * That is the start of the oldest among the newest copies of each part.
   */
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
