import type { Moment } from '../alarm.js';
import { endOf } from '../outline.js';
import { ServerError } from '../sources/client.js';
import type { Routes } from '../sources/routes.js';
import { checkUnchanged, type Context } from './context.js';
import type { Download, DownloadPlanner, Need } from './download-planner.js';

const RETRY_SECONDS = 0.5;

/** Makes the requests that `DownloadPlanner` decides on, and stores what they bring. */
export class Downloader {
  readonly #context: Context;
  readonly #server: Routes;
  readonly #planner: DownloadPlanner;
  readonly #onUnknown: () => void;
  readonly #calls = new Map<Download, AbortController>();

  /** `onUnknown` is called when the server does not know the gateway's cursors. */
  constructor(context: Context, server: Routes, planner: DownloadPlanner, onUnknown: () => void) {
    this.#context = context;
    this.#server = server;
    this.#planner = planner;
    this.#onUnknown = onUnknown;
    context.signal.addEventListener('abort', () => this.cancelAll());
  }

  dispatch(needs: readonly Need[], moment: Moment): void {
    const { start, cancel } = this.#planner.plan(needs, moment);
    for (const download of cancel) this.#calls.get(download)?.abort();
    for (const download of start) void this.#run(download);
  }

  /** Aborts every request, since one made before an outage may never be answered. Those still needed are made again. */
  cancelAll(): void {
    for (const call of this.#calls.values()) call.abort();
  }

  async #run(download: Download): Promise<void> {
    const { outline, outage, settings, ring, fail } = this.#context;
    const call = new AbortController();
    this.#calls.set(download, call);
    let outcome = {};
    try {
      const brought = await this.#fetch(download, call.signal);
      if (!brought) outcome = download.ranges ? { rest: RETRY_SECONDS } : { announced: true };
      if (!outline.takesWants) outage.end();
    } catch (error) {
      if (!call.signal.aborted) outcome = { rest: await this.#recover(error).catch(fail) };
    }
    this.#calls.delete(download);
    this.#planner.end(download, settings.platform.clock.now(), outcome);
    ring();
  }

  /** Gives the seconds after which to try again, or throws. */
  async #recover(error: unknown): Promise<number> {
    const { outline, outage, settings } = this.#context;
    if (!(error instanceof ServerError) || error.status === 401) throw error;
    if (error.status === 409) this.#onUnknown();
    // If the title takes wants, `Wants` tracks outages and changes of the title, so that is not done here.
    if (!outline.takesWants && error.retryAfter === undefined) {
      outage.note(error, settings.platform.clock.now());
      if (error.status === 404) await checkUnchanged(this.#context);
    }
    return error.retryAfter ?? RETRY_SECONDS;
  }

  /** Says whether any bytes came. */
  async #fetch({ need, ranges, mends, startedAt }: Download, signal: AbortSignal): Promise<boolean> {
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
