import { setMaxListeners } from 'node:events';
import { type Clock, messageOf } from '@rondocast/wire';
import type { Outline } from './outline.js';
import { connectionTo, type Servers } from './servers/servers.js';
import type { Upstream } from './servers/upstream.js';
import { ServerError } from './sources/client.js';
import type { Quota } from './store/quota.js';
import { Title } from './title.js';

/** Of the titles that nobody is watching, this many stay open with their counts. The stores of others stay on disk. */
const IDLE_TITLES = 32;
/** A title that has not been used for this long may have changed on the server. */
const FRESH_SECONDS = 30;
/** If the server takes longer than this to say so, the title is taken to be the same. */
const RECHECK_SECONDS = 2;

/** Where a gateway's titles come from, and where they are kept. */
export interface GatewayEnvironment {
  /** Holds a store for each title. */
  readonly folder: string;
  /** The one bound on the titles of all servers. */
  readonly quota: Quota;
  /** Where titles come from. */
  readonly servers: Servers;
  /** Tells how long a title has been idle. */
  readonly clock: Clock;
}

/** The titles that a gateway has open. */
export class OpenTitles {
  readonly #open = new Map<string, Title>();
  readonly #opening = new Map<string, Promise<Title>>();
  readonly #closing = new Set<Promise<void>>();
  readonly #serverOf = new WeakMap<Title, Upstream>();
  readonly #stop = new AbortController();
  readonly #environment: GatewayEnvironment;
  readonly #surveyed: Promise<void>;

  constructor(environment: GatewayEnvironment) {
    this.#environment = environment;
    setMaxListeners(0, this.#stop.signal);
    this.#surveyed = environment.quota.survey(environment.folder);
  }

  /** Those that are open now, whether or not anyone watches them. */
  get titles(): Title[] {
    return [...this.#open.values()];
  }

  /**
   * Opens the title if need be. For a player that is `starting`, one that has failed or changed is opened afresh, and
   * one whose server is away is taken from another that has it.
   */
  title(name: string, starting: boolean): Promise<Title> {
    const old = this.#open.get(name);
    const isDoubtful = (title: Title): boolean =>
      title.fault !== undefined || this.#isStale(title) || this.#environment.servers.isShared(name);
    if (old && !(starting && isDoubtful(old))) return Promise.resolve(old);
    const opening =
      this.#opening.get(name) ?? this.#reopen(name, old).finally(() => this.#opening.delete(name));
    this.#opening.set(name, opening);
    return opening;
  }

  /** Closes every title. Their stores stay on disk. */
  async close(): Promise<void> {
    this.#stop.abort();
    await Promise.allSettled([this.#surveyed, ...this.#opening.values()]);
    await Promise.all([...this.titles.map((title) => title.close()), ...this.#closing]);
  }

  #isStale({ isIdle, usedAt }: Title): boolean {
    return isIdle && this.#environment.clock.now() - usedAt > FRESH_SECONDS;
  }

  async #reopen(name: string, old: Title | undefined): Promise<Title> {
    const { servers, clock } = this.#environment;
    const own = old && !old.fault ? this.#serverOf.get(old) : undefined;
    if (old && own && !this.#isStale(old) && (await own.answers())) return old;
    const best = await servers.serverOf(name);
    const server = own && best.trouble ? own : best;
    if (old && server === own) {
      if (!this.#isStale(old)) return old;
      const outline = await this.#recheck(old);
      const { id, delivery } = old.context.outline;
      if (outline.live || outline.id !== id || outline.delivery !== delivery)
        return this.#replace(name, old, outline, server);
      old.usedAt = clock.now();
      return old;
    }
    const { source } = await connectionTo(server);
    const outline = await source.outline(name, this.#stop.signal);
    // Players ask for segments by number, so those who are watching must not be given another film's.
    if (old && own && !old.isIdle && outline.id !== old.context.outline.id) return old;
    return this.#replace(name, old, outline, server);
  }

  async #replace(name: string, old: Title | undefined, outline: Outline, server: Upstream): Promise<Title> {
    const { folder, quota } = this.#environment;
    await Promise.all([this.#surveyed, old?.close(), ...this.#closing]);
    const title = await Title.open(outline, { folder, quota, ...(await connectionTo(server)) });
    this.#serverOf.set(title, server);
    this.#open.set(name, title);
    title.context.say('info', 'title-requested', `Receiving ${name}.`);
    title.context.signal.addEventListener('abort', () => {
      if (title.fault)
        title.context.say('error', 'title-failed', `${name} has stopped: ${messageOf(title.fault)}`);
    });
    this.#trim();
    return title;
  }

  /** The title as the server has it now. With the server away, what is in the store can still be watched. */
  async #recheck({ context }: Title): Promise<Outline> {
    const { source, settings } = context;
    const patience = new AbortController();
    void settings.platform.clock.sleep(RECHECK_SECONDS, patience.signal).then(() => patience.abort());
    try {
      return await source.outline(context.outline.name, patience.signal);
    } catch (error) {
      if (error instanceof ServerError && error.status !== 404 && !context.outline.live)
        return context.outline;
      throw error;
    } finally {
      patience.abort();
    }
  }

  #trim(): void {
    const idle = [...this.#open].filter(([, title]) => this.#isStale(title));
    for (const [name, title] of idle.sort(([, a], [, b]) => b.usedAt - a.usedAt).slice(IDLE_TITLES)) {
      this.#open.delete(name);
      const closing = title.close().finally(() => this.#closing.delete(closing));
      this.#closing.add(closing);
    }
  }
}
