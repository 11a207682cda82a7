import type { TitleFile } from '../outline.js';
import type { Stretch } from '../players/stretch.js';
import type { Context } from './context.js';
import type { Programme } from './schedule.js';

/**
 * The files of a title that a gateway offers to players. Of a title that is still growing it lists only what has
 * come, since a player gives up on a live segment that is slow.
 */
export class Offer implements Programme {
  /** No more parts will come. */
  ended: boolean;
  /** The playlists list no file with this index or a higher one. It never shrinks. */
  listedCount: number;
  /** A growing playlist has been served already, so later requests for it are answered at once. */
  isUnderWay = false;
  readonly #context: Context;
  readonly #from: () => number;

  /** `from` gives the position of the first part on offer. */
  constructor(context: Context, from: () => number) {
    const { outline, layout } = context;
    this.#context = context;
    this.#from = from;
    this.ended = outline.ended;
    this.listedCount = outline.ended ? layout.files.length : 0;
  }

  /** Whether its playlists may still grow, and so have no end tag yet. */
  get isGrowing(): boolean {
    return !this.ended || this.listedCount < this.#context.layout.files.length;
  }

  get files(): TitleFile[] {
    return this.#context.layout.files.filter((file) => this.includes(file));
  }

  get listed(): TitleFile[] {
    return this.files.filter(({ index }) => index < this.listedCount);
  }

  includes({ position, duration }: TitleFile): boolean {
    return position >= this.#from() || duration === undefined;
  }

  /** All its bytes are in the store, though some may have yet to be checked. */
  isComplete(): boolean {
    const { layout, store } = this.#context;
    return this.ended && store.held.covers(layout.offsetAt(this.#from()), layout.bytes);
  }

  /** Says whether there is anything to play yet. */
  begin(): boolean {
    if (this.#context.outline.ended) return true;
    return (this.isUnderWay = this.listed.some(({ duration }) => duration !== undefined));
  }

  /** Lists the parts that have come. `check` is called with each unverified file of the next part. */
  update(check: (file: TitleFile) => void): void {
    for (let part = this.#nextPart(); part.length > 0; part = this.#nextPart()) {
      const lacking = part.filter((file) => this.includes(file) && !this.#context.store.isVerified(file));
      if (lacking.length > 0) return lacking.forEach(check);
      this.listedCount += part.length;
    }
  }

  /** The files that must come for the list to grow, if a player that no schedule serves has reached its end. */
  awaitedBy(stretches: Iterable<Stretch>): TitleFile[] {
    const part = this.#nextPart();
    for (const { onSchedule, cursors } of part.length > 0 ? stretches : []) {
      if (!onSchedule && [...cursors].some(({ next }) => !next || next.file.index >= this.listedCount))
        return part;
    }
    return [];
  }

  #nextPart(): TitleFile[] {
    const { files } = this.#context.layout;
    let end = this.listedCount;
    while (end < files.length && files[end].position === files[this.listedCount].position) end++;
    return files.slice(this.listedCount, end);
  }
}
