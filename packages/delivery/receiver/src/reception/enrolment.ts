import type { Moment } from '../alarm.js';
import type { Stretch } from '../players/stretch.js';
import type { Context } from './context.js';
import { type Programme, Schedule } from './schedule.js';

/** A player that is at most this far ahead of a schedule waits for it. */
const AHEAD_SECONDS = 0.5;
/**
 * On a one-way link the gateway keeps listening this long after the last player has gone. That costs the server
 * nothing, and what is missed takes a whole cycle to come again.
 */
const ONE_WAY_LINGER_SECONDS = 600;

/** A player that has opened the title and has not yet asked for a segment. */
export interface Opener {
  readonly token: string;
  /** It is waiting for the protocol. */
  waiting: boolean;
  /** The time after which the player is assumed to have gone. */
  until: number;
}

/** Decides who follows a title's protocol. It keeps a request open for as long as anyone does, and no longer. */
export class Enrolment {
  readonly openers = new Set<Opener>();
  schedule: Schedule | undefined;
  /**
   * The arrival, first position and wait of the first request that was admitted. A live event may no longer offer
   * its beginning.
   */
  first: { readonly arrival: number; readonly from: number; readonly wait: number } | undefined;
  readonly #context: Context;
  readonly #programme: Programme;
  readonly #leaving = new Set<Promise<void>>();
  /**
   * The stretches that follow the schedule, each with its `number` when it joined. A jump changes that number, so
   * the stretch is then judged again.
   */
  #followers = new WeakMap<Stretch, number>();
  #usedAt = -Infinity;
  #inUse = false;

  constructor(context: Context, programme: Programme) {
    this.#context = context;
    this.#programme = programme;
  }

  /** Whether a player at the beginning would have to follow the protocol. */
  get applies(): boolean {
    return this.#context.outline.delivery === 'schedule' && !this.#programme.isComplete();
  }

  /** When a player that follows the protocol may play `position`. Infinity until the request is admitted. */
  playsAt(position: number, now: number): number {
    if (!this.applies) return -Infinity;
    const timeline = this.schedule?.timeline;
    return timeline?.playsAt(Math.max(position, timeline.from), now) ?? Infinity;
  }

  update(stretches: ReadonlySet<Stretch>, moment: Moment): void {
    const { outline, source } = this.#context;
    const { now } = moment;
    for (const opener of this.openers) if (moment.reached(opener.until)) this.openers.delete(opener);
    if (this.schedule?.isOver) this.#leave();
    for (const stretch of stretches) {
      if (stretch.onSchedule === false) continue;
      stretch.onSchedule = this.#followers.get(stretch) === stretch.number || this.#takes(stretch, now);
      if (stretch.onSchedule) this.#followers.set(stretch, stretch.number);
    }
    const followed = [...stretches].some(({ onSchedule }) => onSchedule);
    const awaited = [...this.openers].some(({ waiting }) => waiting);
    // The request is the only way to hear of a live title's new parts, or of anything on a one-way link.
    const essential = (!this.#programme.ended || !source.server) && stretches.size + this.openers.size > 0;
    const needed = followed || awaited || essential;
    if (needed && this.applies) this.schedule ??= new Schedule(this.#context, this.#programme);
    if (this.#inUse) this.#usedAt = now;
    this.#inUse = needed || this.openers.size > 0;
    const linger = source.server ? 0 : ONE_WAY_LINGER_SECONDS;
    if (this.schedule && (!this.applies || (!this.#inUse && moment.reached(this.#usedAt + linger)))) {
      this.#leave();
      this.#context.ring();
    }
    const { timeline, requestedAt = now } = this.schedule ?? {};
    if (!timeline) return;
    const { arrival, from } = timeline;
    this.first ??= {
      arrival,
      from: outline.live ? from : 0,
      wait: timeline.playsAt(from, now) - requestedAt,
    };
  }

  /** Resolves when the server has been told. */
  async close(): Promise<void> {
    this.#leave();
    await Promise.all(this.#leaving);
  }

  /** Whether a stretch should be served by the schedule. */
  #takes({ origin: { file }, player }: Stretch, now: number): boolean {
    if (!this.applies) return false;
    const atBeginning = file.position <= (this.first?.from ?? 0);
    // Someone who is watching already, and goes back to the beginning, is not made to wait for a new request.
    return (atBeginning && !player.playing) || this.playsAt(file.position, now) <= now + AHEAD_SECONDS;
  }

  #leave(): void {
    const { schedule } = this;
    if (!schedule) return;
    this.schedule = undefined;
    schedule.leave();
    this.#leaving.add(schedule.done);
    void schedule.done.then(() => this.#leaving.delete(schedule.done));
    this.#followers = new WeakMap();
  }
}
