import { TIME_TOLERANCE } from '@rondocast/model';
import type { Layout, Range } from '@rondocast/wire';
import { Playhead } from './playhead.js';
import type { Tuning } from './sources/source.js';

/** Two estimates of one clock differ by less than this. */
const SAME_CLOCK_SECONDS = 0.5;

/** When one viewer needs which bytes. It runs on the server's clock, and carries on across a restart. */
export class Timeline {
  /** When the scheduler took the first request. */
  readonly arrival: number;
  /** The first part that the viewer gets. A live event may no longer offer its beginning. */
  readonly from: number;
  /** When a player may start without stalling later. */
  readonly startsAt: number;
  readonly playhead: Playhead;
  readonly #layout: Layout;
  /** How far the schedule is ahead of the player: one whole part, and the margin. */
  readonly #headStart: number;
  #tuning: Tuning;
  #skew = 0;

  constructor(layout: Layout, tuning: Tuning, margin: number) {
    const { play, from: offered = 0 } = tuning.reception;
    this.#layout = layout;
    this.#tuning = tuning;
    this.#headStart = layout.longestPart + margin;
    this.arrival = tuning.arrival;
    this.from = layout.parts.find(({ start }) => start >= offered - TIME_TOLERANCE)?.start ?? offered;
    this.startsAt = play + this.from - offered + this.#headStart;
    this.playhead = new Playhead(layout, this.from, this.startsAt);
  }

  get tuning(): Tuning {
    return this.#tuning;
  }

  now(): number {
    return this.#tuning.now() + this.#skew;
  }

  retune(tuning: Tuning): void {
    const restarted = Math.abs(tuning.now() - this.#tuning.now()) > SAME_CLOCK_SECONDS;
    if (restarted) this.#skew = this.now() - tuning.now();
    this.#tuning = tuning;
  }

  /** The bytes that the schedule should have brought `patience` seconds ago. */
  scheduled(patience: number): Range {
    const { play, from = 0 } = this.#tuning.reception;
    return this.#bytes(this.from, from + this.#tuning.now() - play - patience);
  }

  /** Everything that is overdue, the most urgent first. After a jump, the player is ahead of the schedule. */
  overdue(patience: number): Range[] {
    const { playhead } = this;
    const skipped = playhead.from > 0 ? this.#layout.filesIn(...this.#bytes(0, playhead.from)) : [];
    const inits = skipped.filter(({ duration }) => duration === undefined);
    const position = Math.min(playhead.position(this.now()), playhead.reach);
    return [
      ...inits.map(({ offset, bytes }): Range => [offset, offset + bytes]),
      this.#bytes(playhead.from, position + this.#headStart - patience),
      this.scheduled(patience),
    ];
  }

  #bytes(from: number, to: number): Range {
    return [this.#layout.offsetAt(from), this.#layout.offsetAt(to)];
  }
}
