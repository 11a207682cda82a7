import { formatDuration } from '@rondocast/model';
import type { Messages } from '@rondocast/wire';
import { addCounts, noCounts } from '../reception/tally.js';
import type { Settings } from '../settings.js';
import { type Client, ServerError } from './client.js';
import type { Say } from './outage.js';
import { RemoteClock } from './remote-clock.js';
import { FAREWELL_SECONDS, titlePath } from './routes.js';
import type { Follower } from './source.js';

const RETRY_SECONDS = 0.5;
/** A link that was full may free up sooner than the server could promise. */
export const LONGEST_REFUSAL_SECONDS = 60;

/** Keeps one request to a title's protocol alive: through queues, refusals, retunes and outages. */
export class Subscription {
  readonly #client: Client;
  readonly #follower: Follower;
  readonly #settings: Settings;
  readonly #clock: RemoteClock;
  /** The server takes each report as the total since the request. */
  readonly #counts = noCounts();
  #viewer: string | undefined;
  #revision = -1;
  #admitted = false;

  constructor(client: Client, follower: Follower, settings: Settings) {
    this.#client = client;
    this.#follower = follower;
    this.#settings = settings;
    this.#clock = new RemoteClock(settings.platform.clock);
  }

  /** See `Source.follow`. */
  async run(signal: AbortSignal): Promise<void> {
    const { outage } = this.#follower;
    const { clock } = this.#settings.platform;
    while (!signal.aborted) {
      try {
        this.#apply(await this.#exchange(signal));
        outage.end();
      } catch (error) {
        if (!(error instanceof ServerError) || [400, 401, 409].includes(error.status)) throw error;
        if (signal.aborted) break;
        const { status, retryAfter, message } = error;
        if (status === 404 && this.#admitted) return void outage.end();
        const forgotten = status === 404 && this.#viewer !== undefined;
        if (forgotten || (status === 503 && retryAfter)) [this.#viewer, this.#revision] = [undefined, -1];
        if (forgotten) continue;
        const seconds = Math.min(retryAfter ?? RETRY_SECONDS, LONGEST_REFUSAL_SECONDS);
        if (retryAfter === undefined) outage.note(error, clock.now());
        else if (!this.#admitted) {
          this.#say('warn', 'refused', `${message}. Asking again in ${formatDuration(seconds)}.`);
          this.#follower.wait(message, seconds);
        }
        await clock.sleep(seconds, signal);
      }
    }
    await this.#leave();
  }

  async #exchange(signal: AbortSignal): Promise<Messages['update']> {
    const { name, id } = this.#follower.outline;
    const known = this.#follower.known();
    if (this.#viewer !== undefined) {
      const body = { revision: this.#revision, ...known, ...this.#report() } satisfies Messages['poll'];
      return this.#client.ask('update', `viewers/${this.#viewer}`, { body, signal });
    }
    const body = { id, parts: known.parts } satisfies Messages['request'];
    const update = await this.#client.ask('update', `${titlePath(name)}/viewers`, { body, signal });
    if (!update.reception) {
      const notice = `${name} is in the server's queue.`;
      this.#say('info', 'queued', notice);
      this.#follower.wait(notice);
    }
    return update;
  }

  #apply({ viewer, now, parts, ended, revision, reception, session, arrival }: Messages['update']): void {
    this.#viewer = viewer;
    this.#clock.sample(now);
    this.#follower.grow(parts, ended);
    if (reception && revision !== this.#revision) {
      this.#admitted = true;
      this.#follower.tune({ session, reception, arrival, now: () => this.#clock.now() });
    }
    this.#revision = revision;
  }

  #report(): Pick<Messages['poll'], 'report' | 'fetchedBytes'> {
    const { fetchedBytes, ...report } = addCounts(this.#counts, this.#follower.takeCounts());
    return { report, fetchedBytes };
  }

  async #leave(): Promise<void> {
    if (this.#viewer === undefined) return;
    const body = { ...this.#report(), complete: this.#follower.isComplete() } satisfies Messages['leave'];
    await this.#client
      .bytes(`viewers/${this.#viewer}/leave`, { body, timeout: FAREWELL_SECONDS })
      .catch(() => undefined);
  }

  readonly #say: Say = (level, event, message) =>
    this.#settings.log({ level, event, message, title: this.#follower.outline.name });
}
