import { formatDuration } from '@rondocast/model';
import type { LogEntry, Messages, Report } from '@rondocast/wire';
import type { Settings } from '../settings.js';
import { type Client, ServerError } from './client.js';
import { RemoteClock } from './remote-clock.js';
import type { Follower, Subscription } from './source.js';

const RETRY_SECONDS = 0.5;
/** A server that has been away for this long is given up. */
const PATIENCE_SECONDS = 600;
const FAREWELL_SECONDS = 2;
/** A link that was full may free up sooner than the server could promise. */
const LONGEST_REFUSAL_SECONDS = 60;

export const titlePath = (name: string): string => `titles/${encodeURIComponent(name)}`;

interface Seat {
  readonly id: string;
  readonly clock: RemoteClock;
  revision: number;
}

/** Keeps one request alive: through queues, refusals, retunes and restarts of the server. */
export class Ticket implements Subscription {
  readonly done: Promise<void>;
  readonly #client: Client;
  readonly #follower: Follower;
  readonly #settings: Settings;
  #seat: Seat | undefined;
  /** What was reported under earlier requests. */
  #reported: Report | undefined;
  #renewing = false;
  #poll = new AbortController();

  constructor(client: Client, follower: Follower, settings: Settings, signal: AbortSignal) {
    this.#client = client;
    this.#follower = follower;
    this.#settings = settings;
    signal.addEventListener('abort', () => this.#poll.abort());
    this.done = this.#run(signal).finally(() => this.#leave(this.#seat?.id));
  }

  renew(): void {
    if (!this.#seat) return;
    this.#renewing = true;
    this.#poll.abort();
  }

  async #run(signal: AbortSignal): Promise<void> {
    const { clock } = this.#settings.platform;
    let lostAt: number | undefined;
    while (!signal.aborted) {
      this.#poll = new AbortController();
      const renewing = this.#renewing;
      this.#renewing = false;
      try {
        await (this.#seat && !renewing ? this.#listen(this.#seat) : this.#request());
        if (lostAt !== undefined) this.#say('info', 'server-back', 'The server is back.');
        lostAt = undefined;
      } catch (error) {
        if (!(error instanceof ServerError) || [400, 401, 409].includes(error.status)) throw error;
        if (this.#poll.signal.aborted || renewing) continue;
        const { status, retryAfter, message } = error;
        const forgotten = status === 404 && this.#seat !== undefined;
        if (status === 404 || (status === 503 && retryAfter)) this.#seat = undefined;
        if (forgotten) continue;
        if (retryAfter) {
          const seconds = Math.min(retryAfter, LONGEST_REFUSAL_SECONDS);
          this.#say('warn', 'refused', `${message}. Asking again in ${formatDuration(seconds)}.`);
          await clock.sleep(seconds, signal);
          continue;
        }
        if (lostAt === undefined)
          this.#say('warn', 'server-lost', `Lost the server (${message}). Trying again.`);
        lostAt ??= clock.now();
        if (clock.now() - lostAt > PATIENCE_SECONDS) throw error;
        await clock.sleep(RETRY_SECONDS, signal);
      }
    }
  }

  async #request(): Promise<void> {
    const { name, id } = this.#follower.manifest;
    const body = { id, parts: this.#follower.known().parts } satisfies Messages['request'];
    const update = await this.#client.ask('update', `${titlePath(name)}/viewers`, {
      body,
      signal: this.#poll.signal,
    });
    const old = this.#seat?.id;
    // The server adds up what each viewer reports, and a new viewer starts from nothing.
    const farewell = this.#leave(old);
    this.#reported = old ? this.#follower.report() : undefined;
    this.#seat = { id: update.viewer, revision: -1, clock: new RemoteClock(this.#settings.platform.clock) };
    if (!update.reception) this.#say('info', 'queued', `${name} is in the server's queue.`);
    this.#apply(this.#seat, update);
    await farewell;
  }

  async #listen(seat: Seat): Promise<void> {
    const body = { revision: seat.revision, ...this.#follower.known(), report: this.#report() };
    this.#apply(
      seat,
      await this.#client.ask('update', `viewers/${seat.id}`, { body, signal: this.#poll.signal }),
    );
  }

  #apply(seat: Seat, { now, parts, ended, revision, reception, session, arrival }: Messages['update']): void {
    seat.clock.sample(now);
    this.#follower.grow(parts, ended);
    if (reception && revision !== seat.revision) {
      this.#follower.tune({ session, reception, arrival, now: () => seat.clock.now() });
    }
    seat.revision = revision;
  }

  #report(): Report {
    const report = this.#follower.report();
    for (const key of Object.keys(report) as (keyof Report)[]) report[key] -= this.#reported?.[key] ?? 0;
    return report;
  }

  async #leave(id: string | undefined): Promise<void> {
    if (id === undefined) return;
    const body = {
      report: this.#report(),
      complete: this.#follower.isComplete(),
    } satisfies Messages['leave'];
    await this.#client
      .text(`viewers/${id}/leave`, { body, timeout: FAREWELL_SECONDS })
      .catch(() => undefined);
  }

  #say(level: LogEntry['level'], event: string, message: string): void {
    if (event === 'refused' || event === 'queued') this.#follower.notice = message;
    this.#settings.log({ level, event, message, title: this.#follower.manifest.name });
  }
}
