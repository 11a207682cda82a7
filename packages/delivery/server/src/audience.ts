import { Heap } from '@rondocast/core';
import type { Clock, Messages, Report } from '@rondocast/wire';
import type { Station } from './air/station.js';
import type { Viewer } from './air/viewer.js';
import { failure } from './http/failure.js';

const MOST_VIEWERS = 100_000;
/** A gateway that has not polled for this long has gone. */
const SILENCE_SECONDS = 45;
/** A poll is held for longer as the audience grows, which keeps reports fresh without swamping the server. */
const HOLD = { least: 2, most: 20, perViewer: 0.002 };

const LEAST_ANSWERS_A_TICK = 100;

export interface Seat {
  readonly station: Station;
  readonly viewer: Viewer;
}

/** The viewers of all titles, as their gateways know them. */
export class Audience {
  readonly #seats = new Map<string, Seat>();
  readonly #counts = new Map<string, number>();
  readonly #held = new Heap<Viewer>();
  readonly #clock: Clock;
  readonly #perClient: number;

  constructor(clock: Clock, perClient: number) {
    this.#clock = clock;
    this.#perClient = perClient;
  }

  enter(station: Station, client: string): Seat {
    const count = this.#counts.get(client) ?? 0;
    if (this.#seats.size >= MOST_VIEWERS)
      throw failure(503, 'the server has all the viewers it takes', SILENCE_SECONDS);
    if (count >= this.#perClient)
      throw failure(429, `one address may have ${this.#perClient} viewers`, SILENCE_SECONDS);
    const seat = { station, viewer: station.request(client) };
    this.#seats.set(seat.viewer.id, seat);
    this.#counts.set(client, count + 1);
    return seat;
  }

  /** Finds a viewer, and takes in its gateway's report. */
  hear(id: string, report: Report): Seat {
    const seat = this.#seats.get(id);
    if (!seat?.station.viewers.has(seat.viewer.number)) throw failure(404, 'there is no such viewer');
    seat.station.meter.reported(seat.viewer.report, report);
    seat.viewer.report = report;
    seat.viewer.heardAt = this.#clock.now();
    return seat;
  }

  /** Resolves when the server knows more than the gateway, or after some seconds. */
  async hold({ station, viewer }: Seat, known: Messages['poll']): Promise<void> {
    const { layout, ended } = station.title;
    viewer.wake?.();
    if (known.revision !== viewer.revision || known.parts < layout.parts.length || known.ended !== ended)
      return;
    // Polls that began together would otherwise stay together.
    const spread = 1 - Math.random() / 4;
    const seconds = spread * Math.min(HOLD.most, HOLD.least + HOLD.perViewer * this.#seats.size);
    await new Promise<void>((resolve) => {
      viewer.wake = resolve;
      viewer.heldUntil = this.#clock.now() + seconds;
      this.#held.push(viewer.heldUntil, viewer);
    });
  }

  /** What to tell the gateway, which has `knownParts` parts. Throws the refusal, if that is the answer. */
  update(seat: Seat, knownParts: number): Messages['update'] {
    const { station, viewer } = seat;
    const { id, arrival, revision, reception, refusal } = viewer;
    if (refusal) {
      this.leave(seat, false);
      throw failure(503, refusal.error, refusal.retryAfter);
    }
    const { layout, ended } = station.title;
    return {
      format: 'rondo.update/1',
      viewer: id,
      session: station.session,
      now: station.now(),
      arrival,
      revision,
      reception: reception && { play: reception.play, from: reception.from, listens: [...reception.listens] },
      parts: layout.parts.slice(knownParts),
      ended,
    };
  }

  leave({ station, viewer }: Seat, complete: boolean): void {
    if (!this.#seats.delete(viewer.id)) return;
    station.dismiss(viewer, complete);
    const count = (this.#counts.get(viewer.client) ?? 1) - 1;
    if (count > 0) this.#counts.set(viewer.client, count);
    else this.#counts.delete(viewer.client);
  }

  /** Answers the polls that have been held for long enough. */
  tick(): void {
    const now = this.#clock.now();
    // After a pause, answering all that are due at once would hold up the sender.
    const most = Math.max(LEAST_ANSWERS_A_TICK, this.#seats.size / 200);
    for (let count = 0; count < most && this.#held.leastKey <= now; count++) {
      const viewer = this.#held.pop();
      if (viewer.heldUntil <= now) viewer.wake?.();
    }
  }

  sweep(): void {
    const silentSince = this.#clock.now() - SILENCE_SECONDS;
    for (const seat of this.#seats.values()) if (seat.viewer.heardAt < silentSince) this.leave(seat, false);
  }
}
