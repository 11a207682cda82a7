/**
 * Cells are grouped in blocks of this many, so that a request can skip a block whose cells are all already
 * scheduled.
 */
const BLOCK = 16;

/**
 * When each part of one title last went out, for viewers who watch it whole and a schedule that sends as late as
 * it can. The video is cut into cells that widen geometrically, and each cell is given the deadline of its end.
 * What is sent is therefore a true bound, a little under the exact one.
 */
export class CopyGrid {
  /** The media seconds sent so far. */
  total = 0;
  /** The part of `total` that was due within the span. */
  inSpan = 0;
  readonly #wait: number;
  readonly #span: readonly [start: number, end: number];
  readonly #edges: Float64Array;
  readonly #sentAt: Float64Array;
  readonly #firstSentAt: Float64Array;

  /** `cells` must be a multiple of 16. */
  constructor(
    { length, wait }: { readonly length: number; readonly wait: number },
    cells: number,
    span: readonly [start: number, end: number] = [0, Infinity],
  ) {
    const offset = Math.max(wait, length / 10_000);
    this.#wait = wait;
    this.#span = span;
    this.#edges = new Float64Array(cells + 1).map(
      (_, cell) => offset * Math.expm1((Math.log1p(length / offset) * cell) / cells),
    );
    this.#sentAt = new Float64Array(cells).fill(-Infinity);
    this.#firstSentAt = this.#sentAt.slice(0, cells / BLOCK);
  }

  /** Times must never step back. */
  request(time: number): void {
    const edges = this.#edges;
    const sentAt = this.#sentAt;
    const firstSentAt = this.#firstSentAt;
    const play = time + this.#wait;
    const [start, end] = this.#span;
    let { total, inSpan } = this;
    for (let block = 0; block < firstSentAt.length; block++) {
      if (firstSentAt[block] >= time) continue;
      let first = Infinity;
      for (let cell = block * BLOCK; cell < (block + 1) * BLOCK; cell++) {
        if (sentAt[cell] < time) {
          const due = (sentAt[cell] = play + edges[cell + 1]);
          total += edges[cell + 1] - edges[cell];
          if (due > start && due <= end) inSpan += edges[cell + 1] - edges[cell];
        }
        if (sentAt[cell] < first) first = sentAt[cell];
      }
      firstSentAt[block] = first;
    }
    this.total = total;
    this.inSpan = inSpan;
  }
}
