import { Heap } from '@rondocast/core';
import type { Messages } from '@rondocast/wire';
import type { Context } from '../context.js';
import { failure } from '../http/failure.js';
import type { Broadcast } from './broadcast.js';
import type { Viewer } from './viewer.js';

/** A gateway that has not polled for this long has gone. */
const SILENCE_SECONDS = 45;
/** A poll is held for longer as the audience grows, which keeps reports fresh without swamping the server. */
const HOLD = { least: 2, most: 20, perViewer: 0.002 };

const LEAST_ANSWERS_A_TICK = 100;

/** One gateway's request to follow one title's schedule. */
export interface Viewing {
  readonly broadcast: Broadcast;
  readonly viewer: Viewer;
  readonly onClose: () => void;
}

/** Those who follow a schedule, on all titles, as their gateways know them. */
export class Audience {
  readonly #viewings = new Map<string, Viewing>();
  readonly #held = new Heap<Viewer>();
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** `onClose` is called when the viewer has gone. */
  enter(broadcast: Broadcast, onClose: () => void): Viewing {
    const viewing = { broadcast, viewer: broadcast.request(), onClose };
    this.#viewings.set(viewing.viewer.id, viewing);
    const refused = viewing.viewer.refusal !== undefined;
    this.#context.requestLog?.write({
      ...logNames(viewing),
      action: 'play',
      position: 0,
      ...(refused && { refused }),
    });
    return viewing;
  }

  /** Finds a viewer, and takes in its gateway's counts. */
  hear(id: string, { report, fetchedBytes }: Pick<Messages['poll'], 'report' | 'fetchedBytes'>): Viewing {
    const viewing = this.#viewings.get(id);
    if (!viewing?.broadcast.viewers.has(viewing.viewer.number)) throw failure(404, 'there is no such viewer');
    const { broadcast, viewer } = viewing;
    broadcast.meter.reported(report, viewer.report);
    viewer.report = report;
    viewer.heardAt = this.#context.clock.now();
    viewer.reportsFetches = fetchedBytes !== undefined;
    if (fetchedBytes !== undefined) broadcast.credit(viewer, fetchedBytes);
    return viewing;
  }

  /** Resolves when the server knows more than the gateway, or after some seconds. */
  async hold({ broadcast, viewer }: Viewing, known: Messages['poll']): Promise<void> {
    const { layout, ended } = broadcast.title;
    viewer.wake?.();
    if (known.revision !== viewer.revision || known.parts < layout.parts.length || known.ended !== ended)
      return;
    // Polls that began together would otherwise stay together.
    const spread = 1 - Math.random() / 4;
    const seconds = spread * Math.min(HOLD.most, HOLD.least + HOLD.perViewer * this.#viewings.size);
    await new Promise<void>((resolve) => {
      viewer.wake = resolve;
      viewer.heldUntil = this.#context.clock.now() + seconds;
      this.#held.push(viewer.heldUntil, viewer);
    });
  }

  /** What to tell the gateway, which has `knownParts` parts. Throws the refusal, if that is the answer. */
  update(viewing: Viewing, knownParts: number): Messages['update'] {
    const { broadcast, viewer } = viewing;
    const { id, arrival, revision, reception, refusal } = viewer;
    if (refusal) {
      this.leave(viewing, false);
      throw failure(503, refusal.error, refusal.retryAfter);
    }
    if (!broadcast.viewers.has(viewer.number)) throw failure(404, 'there is no such viewer');
    const { layout, ended } = broadcast.title;
    return {
      format: 'rondo.update/1',
      viewer: id,
      session: broadcast.session,
      now: broadcast.now(),
      arrival,
      revision,
      reception: reception && { play: reception.play, from: reception.from, listens: [...reception.listens] },
      parts: layout.parts.slice(knownParts),
      ended,
    };
  }

  /** `complete` says that the gateway has the whole title, so its player may well go on to the end. */
  leave(viewing: Viewing, complete: boolean): void {
    if (!this.#viewings.delete(viewing.viewer.id)) return;
    viewing.broadcast.dismiss(viewing.viewer, complete);
    viewing.onClose();
    if (!complete) this.#context.requestLog?.write({ ...logNames(viewing), action: 'stop' });
  }

  /** Answers the polls that have been held for long enough. */
  tick(): void {
    const now = this.#context.clock.now();
    // After a pause, answering all that are due at once would hold up the sender.
    const most = Math.max(LEAST_ANSWERS_A_TICK, this.#viewings.size / 200);
    for (let count = 0; count < most && this.#held.leastKey <= now; count++) {
      const viewer = this.#held.pop();
      if (viewer.heldUntil <= now) viewer.wake?.();
    }
  }

  sweep(now: number): void {
    for (const viewing of this.#viewings.values()) {
      if (viewing.viewer.heardAt < now - SILENCE_SECONDS) this.leave(viewing, false);
    }
  }
}

/** The whole id would let a reader of the log speak for the gateway. */
function logNames({ broadcast, viewer }: Viewing): { title: string; viewer: string } {
  return { title: broadcast.title.name, viewer: viewer.id.slice(0, 13) };
}
