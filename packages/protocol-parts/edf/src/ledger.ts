/** Slots are summed up in blocks of this many, so that a question about hours ahead reads few numbers. */
const BLOCK_SLOTS = 64;

/** Loads are shares of one slot of the link. Differences below this come of rounding. */
export const LOAD_TOLERANCE = 1e-9;

class Block {
  /** All that must have gone by the end of each slot and not by the end of the one before. */
  readonly due = new Float64Array(BLOCK_SLOTS);
  /** The part of `due` that must go in that very slot, and cannot be sent early. */
  readonly fixed = new Float64Array(BLOCK_SLOTS);
  total = 0;
  /**
   * Over all runs of slots that start at the block's first: the most by which the load exceeds what the later
   * slots of the run carry, at the link's full capacity and at its relaxed share.
   */
  overFull = 0;
  overRelaxed = 0;
  stale = true;
}

/** How much must be sent in the current slot. */
export interface Backlog {
  /** So that every deadline can still be met. */
  readonly least: number;
  /** So that the rest fits in the relaxed share of the link. */
  readonly relaxed: number;
}

/** What the link owes in each slot from the current one on. */
export class Ledger {
  readonly #relaxedShare: number;
  #capacity = 1;
  #slot = 0;
  /** `#blocks[0]` holds the current slot. */
  readonly #blocks: Block[] = [];
  #firstSlot = 0;
  /** What missed its slot. It arises only when the link is spent on something that was never booked. */
  #overdue = 0;

  constructor(relaxedShare: number) {
    this.#relaxedShare = relaxedShare;
  }

  /** The first slot that has not been sent. */
  get slot(): number {
    return this.#slot;
  }

  /** The share of each slot that is not permanently reserved. */
  get capacity(): number {
    return this.#capacity;
  }

  set capacity(share: number) {
    this.#capacity = share;
    for (const block of this.#blocks) block.stale = true;
  }

  /** Books `load` to go by the end of `slot`. A negative load takes a booking back. */
  book(slot: number, load: number): void {
    if (slot < this.#slot) this.#overdue += load;
    else this.#changed(slot).due[(slot - this.#firstSlot) % BLOCK_SLOTS] += load;
  }

  /** Books `load` to go in `slot` and no other. Nothing is booked in the past. */
  fix(slot: number, load: number): void {
    if (slot < this.#slot) return;
    const block = this.#changed(slot);
    const index = (slot - this.#firstSlot) % BLOCK_SLOTS;
    block.due[index] += load;
    block.fixed[index] += load;
  }

  /** The share of `slot` that fixed loads leave. */
  freeIn(slot: number): number {
    const index = slot - this.#firstSlot;
    return (
      this.#capacity - (this.#blocks.at(Math.floor(index / BLOCK_SLOTS))?.fixed[index % BLOCK_SLOTS] ?? 0)
    );
  }

  /** Whether, for every slot ahead, what is due by then fits in the link until then. */
  fits(): boolean {
    return this.backlog().least <= this.#capacity + LOAD_TOLERANCE;
  }

  backlog(): Backlog {
    const full = this.#capacity;
    const share = full * this.#relaxedShare;
    let total = this.#overdue;
    let least = total;
    let relaxed = total;
    // The number of slots after the current one, up to the start of the block at hand.
    let later = this.#firstSlot - this.#slot;
    for (const block of this.#blocks) {
      if (later < 0) {
        for (let index = -later; index < BLOCK_SLOTS; index++) {
          total += block.due[index];
          least = Math.max(least, total - full * (later + index));
          relaxed = Math.max(relaxed, total - share * (later + index));
        }
      } else {
        if (block.stale) summarise(block, full, share);
        least = Math.max(least, total + block.overFull - full * later);
        relaxed = Math.max(relaxed, total + block.overRelaxed - share * later);
        total += block.total;
      }
      later += BLOCK_SLOTS;
    }
    return { least, relaxed };
  }

  /** The current slot has been sent, and its fixed loads with it. */
  finishSlot(): void {
    const index = this.#slot++ - this.#firstSlot;
    const block = this.#blocks.at(0);
    if (block) this.#overdue += block.due[index] - block.fixed[index];
    if (Math.abs(this.#overdue) < LOAD_TOLERANCE) this.#overdue = 0;
    if (index < BLOCK_SLOTS - 1) return;
    this.#blocks.shift();
    this.#firstSlot = this.#slot;
  }

  /** Moves on to `slot` at once. Nothing but fixed loads may be booked before it. */
  skipTo(slot: number): void {
    const passed = Math.floor((slot - this.#firstSlot) / BLOCK_SLOTS);
    this.#blocks.splice(0, passed);
    this.#firstSlot += passed * BLOCK_SLOTS;
    this.#slot = slot;
    this.#overdue = 0;
  }

  #changed(slot: number): Block {
    const index = Math.floor((slot - this.#firstSlot) / BLOCK_SLOTS);
    while (this.#blocks.length <= index) this.#blocks.push(new Block());
    const block = this.#blocks[index];
    block.stale = true;
    return block;
  }
}

function summarise(block: Block, full: number, share: number): void {
  let total = 0;
  let overFull = -Infinity;
  let overRelaxed = -Infinity;
  for (let index = 0; index < BLOCK_SLOTS; index++) {
    total += block.due[index];
    if (total - full * index > overFull) overFull = total - full * index;
    if (total - share * index > overRelaxed) overRelaxed = total - share * index;
  }
  block.total = total;
  block.overFull = overFull;
  block.overRelaxed = overRelaxed;
  block.stale = false;
}
