import { type Destination, isSameSession, type Part } from '@rondocast/wire';
import type { Moment } from '../alarm.js';
import type { TitleFile } from '../outline.js';
import type { Follower, Tuning } from '../sources/source.js';
import type { Context } from './context.js';
import type { Need } from './download-planner.js';
import type { Hearing } from './hearing.js';
import type { Counts } from './tally.js';
import { Timeline } from './timeline.js';

/** How many files are repaired side by side. */
const MOST_REPAIRS = 4;

/** The state of a title that a schedule reads and updates. */
export interface Programme {
  ended: boolean;
  isComplete(): boolean;
}

/** One request to a title's protocol, which all players that are not ahead of it share. */
export class Schedule implements Follower {
  /** Settles when the server has been told of the end, or has forgotten the request. */
  readonly done: Promise<void>;
  /** Absent until the request is admitted. */
  timeline: Timeline | undefined;
  /** Why it has not been admitted, and for a refusal when it is made again. */
  notice: { readonly text: string; readonly retryAt?: number } | undefined;
  isOver = false;
  readonly requestedAt: number;
  readonly #context: Context;
  readonly #programme: Programme;
  readonly #stop = new AbortController();
  #tunedAt = Infinity;
  /** The index of the first file that it has yet to bring. */
  #next = 0;

  constructor(context: Context, programme: Programme) {
    this.#context = context;
    this.#programme = programme;
    this.requestedAt = this.#now();
    this.done = context.source
      .follow(this, this.#stop.signal)
      .catch(context.fail)
      .finally(() => {
        this.isOver = true;
        context.ring();
      });
  }

  get outline(): Context['outline'] {
    return this.#context.outline;
  }

  get outage(): Context['outage'] {
    return this.#context.outage;
  }

  known(): { parts: number; ended: boolean } {
    return { parts: this.#context.layout.parts.length, ended: this.#programme.ended };
  }

  takeCounts(): Counts {
    return this.#context.tally.take();
  }

  isComplete(): boolean {
    return this.#programme.isComplete();
  }

  grow(parts: readonly Part[], ended: boolean): void {
    if (this.#stop.signal.aborted) return;
    for (const part of parts) this.#context.layout.append(part);
    this.#programme.ended = ended;
    this.#context.ring();
  }

  tune(tuning: Tuning): void {
    const { layout, settings, ring } = this.#context;
    this.notice = undefined;
    if (this.timeline && isSameSession(this.timeline.tuning.session, tuning.session))
      this.timeline.tuning = tuning;
    else {
      this.timeline = new Timeline(layout, tuning, settings.margin);
      this.#tunedAt = this.#now();
    }
    ring();
  }

  wait(text: string, retryAfter?: number): void {
    this.notice = { text, retryAt: retryAfter === undefined ? undefined : this.#now() + retryAfter };
    this.#context.ring();
  }

  leave(): void {
    this.#stop.abort();
  }

  /**
   * Whether the schedule has gone past `file`. If such a file is lacking, the store has dropped it or nobody played
   * its track.
   */
  hasPassed(file: TitleFile): boolean {
    return file.index < this.#next;
  }

  /** The files that are being played and that the schedule should have brought by now, but has not. */
  overdue(isPlayed: (file: TitleFile) => boolean, hearing: Hearing, moment: Moment): Need[] {
    const { timeline } = this;
    if (!timeline) return [];
    const { layout, store, settings } = this.#context;
    const patience = hearing.blocked ? 0 : settings.margin / 2;
    const needs: Need[] = [];
    for (let index = this.#next; index < layout.files.length && needs.length < MOST_REPAIRS; index++) {
      const file = layout.files[index];
      const offered = file.position >= timeline.from || file.duration === undefined;
      const gap = offered ? store.gaps(file).at(0) : undefined;
      if (gap && !moment.reached(timeline.bringsAt(file, gap[0], moment.now) + patience)) break;
      if (gap && isPlayed(file)) {
        const due = timeline.playsAt(file.position, moment.now);
        // A millisecond of rounding must not leave the last bytes of a file for another request.
        needs.push({ file, due, way: 'overdue', upTo: timeline.broughtTo(patience - 0.01) });
      } else if (index === this.#next) this.#next++;
    }
    if (needs.length > 0) hearing.overdue(this.#tunedAt, moment.now);
    return needs;
  }

  /**
   * The groups to be in now. With `untilRepeated`, no group is left, since what was lost comes only when its channel
   * repeats it.
   */
  groups(untilRepeated: boolean, moment: Moment): Destination[] {
    return this.timeline?.groups(untilRepeated ? Infinity : this.#context.settings.margin / 2, moment) ?? [];
  }

  #now(): number {
    return this.#context.settings.platform.clock.now();
  }
}
