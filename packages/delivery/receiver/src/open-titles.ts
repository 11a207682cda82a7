import { setMaxListeners } from 'node:events';
import { messageOf } from '@rondocast/wire';
import type { Outline } from './outline.js';
import { ServerError } from './sources/client.js';
import { type TitleEnvironment, Title } from './title.js';

/** Of the titles that nobody is watching, this many stay open with their counts. The stores of others stay on disk. */
const IDLE_TITLES = 32;
/** A title that has not been used for this long may have changed on the server. */
const FRESH_SECONDS = 30;
/** If the server takes longer than this to say so, the title is taken to be the same. */
const RECHECK_SECONDS = 2;

/** The titles that a gateway has open. */
export class OpenTitles {
  readonly #open = new Map<string, Title>();
  readonly #opening = new Map<string, Promise<Title>>();
  readonly #closing = new Set<Promise<void>>();
  readonly #stop = new AbortController();
  readonly #environment: TitleEnvironment;
  readonly #surveyed: Promise<void>;

  constructor(environment: TitleEnvironment) {
    this.#environment = environment;
    setMaxListeners(0, this.#stop.signal);
    this.#surveyed = environment.quota.survey(environment.folder);
  }

  get titles(): Title[] {
    return [...this.#open.values()];
  }

  /** Opens the title if need be. For a player that is `starting`, one that has failed or changed is opened afresh. */
  title(name: string, starting: boolean): Promise<Title> {
    const old = this.#open.get(name);
    const stale = old?.isIdle && this.#environment.settings.platform.clock.now() - old.usedAt > FRESH_SECONDS;
    if (old && !(starting && (old.fault || stale))) return Promise.resolve(old);
    const opening =
      this.#opening.get(name) ?? this.#reopen(name, old).finally(() => this.#opening.delete(name));
    this.#opening.set(name, opening);
    return opening;
  }

  async close(): Promise<void> {
    this.#stop.abort();
    await Promise.allSettled([this.#surveyed, ...this.#opening.values()]);
    await Promise.all([...this.titles.map((title) => title.close()), ...this.#closing]);
  }

  async #reopen(name: string, old: Title | undefined): Promise<Title> {
    const { source, settings } = this.#environment;
    const { signal } = this.#stop;
    const sound = old && !old.fault ? old : undefined;
    const outline = sound ? await this.#recheck(sound) : await source.outline(name, signal);
    if (
      sound &&
      !outline.live &&
      outline.id === sound.context.outline.id &&
      outline.delivery === sound.context.outline.delivery
    ) {
      sound.usedAt = settings.platform.clock.now();
      return sound;
    }
    await Promise.all([this.#surveyed, old?.close(), ...this.#closing]);
    const title = await Title.open(outline, this.#environment);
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
    const { source, settings } = this.#environment;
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
    const since = this.#environment.settings.platform.clock.now() - FRESH_SECONDS;
    const idle = [...this.#open].filter(([, { isIdle, usedAt }]) => isIdle && usedAt < since);
    for (const [name, title] of idle.sort(([, a], [, b]) => b.usedAt - a.usedAt).slice(IDLE_TITLES)) {
      this.#open.delete(name);
      const closing = title.close().finally(() => this.#closing.delete(closing));
      this.#closing.add(closing);
    }
  }
}
