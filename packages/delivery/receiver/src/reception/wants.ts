import { isSameSession, type Messages, type Session } from '@rondocast/wire';
import type { Moment } from '../alarm.js';
import type { Segment } from '../players/segment-index.js';
import type { Stretch } from '../players/stretch.js';
import { ServerError } from '../sources/client.js';
import type { Routes } from '../sources/routes.js';
import type { Holdings } from '../store/holdings.js';
import { Bookings } from './bookings.js';
import { checkUnchanged, type Context } from './context.js';

/** The least time between two messages. Changes in between go out together in the next one. */
const SPACING_SECONDS = 0.05;
const RETRY_SECONDS = 0.5;
/** The longest pause before a retry, whatever the server asks for, because players that are playing would stall. */
const LONGEST_REST_SECONDS = 2;

export interface WantsEvents {
  refused(stretch: Stretch, retryAfter: number, reason: string): void;
  /** The server cannot be reached. */
  lost(): void;
  /** The server has been away, or has restarted. */
  returned(): void;
}

/** Keeps the server told of what the cursors of one title want, with one message always under way. */
export class Wants {
  readonly bookings: Bookings;
  /** Absent until the server has answered. */
  session: Session | undefined;
  /** Indexes of the files that the server has kept the link free for. */
  readonly toFetch = new Set<number>();
  readonly #context: Context;
  readonly #server: Routes;
  readonly #holdings: Holdings;
  readonly #events: WantsEvents;
  readonly #underWay = new Set<Promise<void>>();
  /** The sequence number of the last message, until it is answered. */
  #awaited: number | undefined;
  #hasNews = false;
  #multicast = true;
  #isKnown = false;
  #restUntil = -Infinity;

  constructor(context: Context, server: Routes, holdings: Holdings, events: WantsEvents) {
    const { settings, store } = context;
    this.bookings = new Bookings(settings.margin, (file) => store.isWhole(file));
    this.#context = context;
    this.#server = server;
    this.#holdings = holdings;
    this.#events = events;
  }

  /** States the cursors of `stretches`, if the server has not heard of them as they are. */
  update(stretches: Iterable<Stretch>, multicast: boolean, moment: Moment): void {
    const revised = this.bookings.update(stretches, moment.now);
    this.#hasNews ||= revised || multicast !== this.#multicast;
    this.#multicast = multicast;
    const due = this.bookings.all.size > 0 ? this.#hasNews || this.#awaited === undefined : this.#isKnown;
    if (due && moment.reached(this.#restUntil)) this.#send(moment.now);
  }

  /** Has the cursors stated again at the next update, because the server no longer knows them. */
  restate(): void {
    this.#hasNews = true;
  }

  /** Tells the server that nothing more is wanted. */
  async close(now: number): Promise<void> {
    this.bookings.update([], now);
    if (this.#isKnown) this.#send(now);
    await Promise.all(this.#underWay);
  }

  #send(now: number): void {
    const sequence = this.#server.nextSequence();
    this.#awaited = sequence;
    this.#hasNews = false;
    this.#isKnown = this.bookings.all.size > 0;
    this.#restUntil = now + SPACING_SECONDS;
    const exchange = this.#exchange(sequence, now)
      .catch(this.#context.fail)
      .finally(() => {
        this.#underWay.delete(exchange);
        if (this.#awaited === sequence) this.#awaited = undefined;
        this.#context.ring();
      });
    this.#underWay.add(exchange);
  }

  async #exchange(sequence: number, now: number): Promise<void> {
    const { outline, tally, signal } = this.#context;
    const counts = tally.take();
    const { fetchedBytes, ...report } = counts;
    const cursors = this.bookings.state(now);
    const nexts: Segment[] = Array.from(this.bookings.all.values(), ({ next }) => next);
    const holds = this.#holdings.ahead(nexts);
    const wants = { sequence, multicast: this.#multicast, cursors, holds, report, fetchedBytes };
    try {
      this.#take(cursors, await this.#server.wants(outline, wants, cursors.length > 0 ? signal : undefined));
    } catch (error) {
      if (!(error instanceof ServerError)) throw error;
      // A message that was cut short by the end of the reception has most likely been counted.
      if (signal.aborted) return;
      tally.putBack(counts);
      if (cursors.length > 0 && this.#awaited === sequence) await this.#recover(error);
    }
  }

  #take(stated: Messages['wants']['cursors'], { session, cursors, fetch }: Messages['grants']): void {
    const restarted = this.session !== undefined && !isSameSession(this.session, session);
    this.session = session;
    if (this.#context.outage.end() || restarted) this.#events.returned();
    for (const index of fetch) this.toFetch.add(index);
    for (const [stretch, retryAfter] of this.bookings.grant(stated, cursors)) {
      this.#events.refused(
        stretch,
        retryAfter,
        `${this.#context.outline.name} cannot start now: the link is full`,
      );
    }
  }

  async #recover(error: ServerError): Promise<void> {
    const { clock } = this.#context.settings.platform;
    const { status, retryAfter, message } = error;
    if ([400, 401, 413].includes(status)) throw error;
    if (status === 0) this.#events.lost();
    if (retryAfter === undefined) this.#context.outage.note(error, clock.now());
    else if (status === 429) {
      for (const { stretch, granted } of this.bookings.all.values()) {
        if (!granted) this.#events.refused(stretch, retryAfter, message);
      }
    }
    if (status === 404) await checkUnchanged(this.#context);
    this.#restUntil = clock.now() + Math.min(LONGEST_REST_SECONDS, retryAfter ?? RETRY_SECONDS);
  }
}
