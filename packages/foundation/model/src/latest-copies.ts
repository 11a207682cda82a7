import { firstIndex } from '@rondocast/core';

/** A viewer who has listened since `since` needs the media from `from` to `to`, second x by the time `offset` + x. */
export interface Need {
  readonly since: number;
  readonly from: number;
  readonly to: number;
  readonly offset: number;
}

/** Run i starts at media second `starts[i]`, and its second x was last sent at the time `offsets[i]` + x. */
interface Block {
  readonly starts: number[];
  readonly offsets: number[];
  readonly end: number;
}

/** A block is rewritten whole when any of it changes, so it is split once it has more runs than this. */
const MOST_RUNS = 32;

/**
 * The number of runs grows with the number of viewers. Past this many blocks, deadlines are rounded to keep
 * it down.
 */
const CROWDED_BLOCKS = 128;

/**
 * When rounding, a deadline is put off by up to this share of its window, so that neighbouring runs get the
 * same offset and merge. Later deadlines can only lower the bound, so it remains a valid lower bound.
 */
const ROUNDING = 1 / 1024;

function rounded({ since, offset }: Need, position: number): number {
  const step = 2 ** Math.floor(Math.log2(ROUNDING * (offset + position - since)));
  return step > 0 ? Math.ceil(offset / step) * step : offset;
}

function append({ starts, offsets }: Block, start: number, offset: number): void {
  if (offsets.length > 0 && offset === offsets[offsets.length - 1]) return;
  starts.push(start);
  offsets.push(offset);
}

function earliestOf({ starts, offsets }: Block): number {
  let earliest = Infinity;
  for (let run = 0; run < starts.length; run++) earliest = Math.min(earliest, offsets[run] + starts[run]);
  return earliest;
}

/** When each part of one title last went out, under a schedule that sends everything as late as it can. */
export class LatestCopies {
  readonly #blocks: Block[];
  /** When the oldest copy in each block was sent. A viewer who was listening by then has the whole block. */
  readonly #earliest = [-Infinity];
  readonly #onSend: (from: number, to: number, offset: number) => void;

  constructor(length: number, onSend: (from: number, to: number, offset: number) => void) {
    this.#blocks = [{ starts: [0], offsets: [-Infinity], end: length }];
    this.#onSend = onSend;
  }

  /** Sends whatever the viewer has not heard, just when it is due. Needs must come in order of `offset`. */
  meet(need: Need): void {
    const blocks = this.#blocks;
    const earliest = this.#earliest;
    const first = firstIndex(blocks.length, (index) => blocks[index].end > need.from);
    const last = firstIndex(blocks.length, (index) => blocks[index].starts[0] >= need.to) - 1;
    // Visit the blocks backwards, so that splitting one does not shift the indices of those still to come.
    for (let index = last; index >= first; index--) {
      if (earliest[index] >= need.since) continue;
      const block = this.#rewritten(blocks[index], need);
      if (block.starts.length > MOST_RUNS) {
        const half = block.starts.length >> 1;
        const tail = {
          starts: block.starts.splice(half),
          offsets: block.offsets.splice(half),
          end: block.end,
        };
        blocks.splice(index, 1, { ...block, end: tail.starts[0] }, tail);
        earliest.splice(index + 1, 0, earliestOf(tail));
      } else {
        blocks[index] = block;
      }
      earliest[index] = earliestOf(block);
    }
  }

  #rewritten(old: Block, need: Need): Block {
    const block: Block = { starts: [], offsets: [], end: old.end };
    const crowded = this.#blocks.length > CROWDED_BLOCKS;
    for (let run = 0; run < old.starts.length; run++) {
      const start = old.starts[run];
      const end = run + 1 < old.starts.length ? old.starts[run + 1] : old.end;
      const from = Math.max(start, need.from);
      const to = Math.min(end, need.to, need.since - old.offsets[run]);
      if (to <= from || from > start) append(block, start, old.offsets[run]);
      if (to <= from) continue;
      this.#onSend(from, to, need.offset);
      append(block, from, crowded ? rounded(need, from) : need.offset);
      if (to < end) append(block, to, old.offsets[run]);
    }
    return block;
  }
}
