import type { Moment } from '../alarm.js';
import { endOf } from '../outline.js';
import { ServerError } from '../sources/client.js';
import type { Routes } from '../sources/routes.js';
import { checkUnchanged, type Context } from './context.js';
import type { Errand, Errands, Need } from './errands.js';

const RETRY_SECONDS = 0.5;

/** Makes the requests that `Errands` decides on, and stores what they bring. */
export class Courier {
  readonly #context: Context;
  readonly #server: Routes;
  readonly #errands: Errands;
  readonly #onUnknown: () => void;
  readonly #calls = new Map<Errand, AbortController>();

  /** `onUnknown` is called when the server does not know the gateway's cursors. */
  constructor(context: Context, server: Routes, errands: Errands, onUnknown: () => void) {
    this.#context = context;
    this.#server = server;
    this.#errands = errands;
    this.#onUnknown = onUnknown;
    context.signal.addEventListener('abort', () => this.cancelAll());
  }

  dispatch(needs: readonly Need[], moment: Moment): void {
    const { start, cancel } = this.#errands.plan(needs, moment);
    for (const errand of cancel) this.#calls.get(errand)?.abort();
    for (const errand of start) void this.#run(errand);
  }

  /** Requests to a server that has since been away may never be answered. Those still needed are made again. */
  cancelAll(): void {
    for (const call of this.#calls.values()) call.abort();
  }

  async #run(errand: Errand): Promise<void> {
    const { outline, outage, settings, ring, fail } = this.#context;
    const call = new AbortController();
    this.#calls.set(errand, call);
    let outcome = {};
    try {
      const brought = await this.#fetch(errand, call.signal);
      if (!brought) outcome = errand.ranges ? { rest: RETRY_SECONDS } : { announced: true };
      if (!outline.takesWants) outage.end();
    } catch (error) {
      if (!call.signal.aborted) outcome = { rest: await this.#recover(error).catch(fail) };
    }
    this.#calls.delete(errand);
    this.#errands.end(errand, settings.platform.clock.now(), outcome);
    ring();
  }

  /** Gives the seconds after which to try again, or throws. */
  async #recover(error: unknown): Promise<number> {
    const { outline, outage, settings } = this.#context;
    if (!(error instanceof ServerError) || error.status === 401) throw error;
    if (error.status === 409) this.#onUnknown();
    // Where there are wants, they find out what has become of the server.
    if (!outline.takesWants && error.retryAfter === undefined) {
      outage.note(error, settings.platform.clock.now());
      if (error.status === 404) await checkUnchanged(this.#context);
    }
    return error.retryAfter ?? RETRY_SECONDS;
  }

  /** Says whether any bytes came. */
  async #fetch({ need, ranges, mends, startedAt }: Errand, signal: AbortSignal): Promise<boolean> {
    const { outline, store, tally } = this.#context;
    const { file, due, cursor } = need;
    const chunks = ranges
      ? this.#server.bytes(outline, ranges, { dueIn: due - startedAt, loss: mends }, signal)
      : this.#server.pull(outline, file.index, cursor, signal);
    const left = (ranges ?? [[file.offset, endOf(file)]]).map(([start, end]) => ({ start, end }));
    let brought = false;
    for await (const chunk of chunks) {
      if (signal.aborted) return true;
      for (let used = 0; used < chunk.length && left.length > 0;) {
        const [range] = left;
        const piece = chunk.subarray(used, used + range.end - range.start);
        const stored = store.write(file, range.start, piece);
        tally.report.repairBytes += stored;
        if (mends) tally.mendedBytes += stored;
        used += piece.length;
        range.start += piece.length;
        if (range.start === range.end) left.shift();
        brought = true;
      }
    }
    return brought;
  }
}
