import type { Output } from '@rondocast/model';
import { type Grid, segmentRun } from './grid.js';

/** Sends segments one by one, and joins those that follow on from each other into one transmission. */
export class SegmentSender {
  readonly #grid: Grid;
  readonly #output: Output;
  #channel = 0;
  #slot = 0;
  #segment = 0;
  #count = 0;

  constructor(grid: Grid, output: Output) {
    this.#grid = grid;
    this.#output = output;
  }

  /** Sends `segment` (from 1) in `slot` (from 0). It may be held back until the next `flush`. */
  send(channel: number, slot: number, segment: number): void {
    const count = this.#count;
    if (channel !== this.#channel || slot !== this.#slot + count || segment !== this.#segment + count) {
      this.flush();
    }
    if (this.#count++ > 0) return;
    this.#channel = channel;
    this.#slot = slot;
    this.#segment = segment;
  }

  /** Hands over the transmission that is still growing. */
  flush(): void {
    if (this.#count === 0) return;
    this.#output.send(segmentRun(this.#grid, this.#channel, this.#slot, this.#segment, this.#count));
    this.#count = 0;
  }
}
