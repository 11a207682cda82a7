import { InputError } from '@rondocast/model';
import type { TitleSummary } from '@rondocast/wire';
import { Refusal } from '../refusal.js';
import { doneWithin } from '../patience.js';
import type { ReceiverOptions, Settings } from '../settings.js';
import { type Connection, Upstream } from './upstream.js';

/** Once one server has listed its titles, the others have this long. After that, their last lists stand. */
const GRACE_SECONDS = 0.25;
/** What a player is told to wait while its server has never answered. */
const RETRY_SECONDS = 2;
/** A warning about titles that two servers have names this many of them. */
const NAMED_TITLES = 3;

/** The options of what receives from one server or several. */
export interface ServersOptions extends ReceiverOptions {
  /** A bearer token for each server, in order. One that is left out is `token`, and an empty one is none. */
  readonly tokens?: readonly (string | undefined)[];
}

/** The servers that a gateway follows, as one library. Of two titles with one name, the earlier server's counts. */
export class Servers {
  /** In the order in which they were given. */
  readonly all: readonly Upstream[];
  readonly #settings: Settings;
  /** The names that the user has been told are on two servers. */
  readonly #shared = new Set<string>();

  /** Starts to contact each of `urls`. `settings` gives the clock and the log. Throws `InputError`. */
  constructor(urls: string | readonly string[], options: ServersOptions, settings: Settings) {
    const list = [urls].flat();
    const { tokens = [] } = options;
    if (list.length === 0) throw new InputError('give the address of at least one server');
    if (tokens.length > list.length)
      throw new InputError(`there are more tokens (${tokens.length}) than servers (${list.length})`);
    this.#settings = settings;
    this.all = list.map((url, index) => {
      const token = tokens[index] === '' ? undefined : (tokens[index] ?? options.token);
      return new Upstream(url, { ...options, token }, settings.platform, list.length > 1);
    });
  }

  /** Resolves as soon as one server's first attempt has opened it. Rejects with the first one's error if none does. */
  async opened(): Promise<void> {
    await Promise.any(this.all.map(({ opened }) => opened)).catch((failure: AggregateError) => {
      throw this.fault ?? failure.errors[0];
    });
  }

  /** The first error that waiting cannot mend. */
  get fault(): Error | undefined {
    return this.all.find(({ fault }) => fault)?.fault;
  }

  /** The titles of the servers that answered when they were last asked, each name once. */
  get known(): TitleSummary[] {
    const titles = new Map<string, TitleSummary>();
    const usable = this.all.filter(({ error }) => !error);
    for (const title of usable.flatMap((server) => server.titles ?? [])) {
      if (!titles.has(title.name)) titles.set(title.name, title);
    }
    return [...titles.values()];
  }

  /** Asks every server, and gives `known`. It waits up to `seconds` for the first answer, and rejects with none. */
  async titles(seconds: number): Promise<TitleSummary[]> {
    await this.#refresh(seconds);
    if (this.all.some(({ titles, error }) => titles && !error)) return this.known;
    throw this.fault ?? unavailable(this.all[0]);
  }

  /** Waits a moment for the servers that are about to answer for the first time. */
  async gather(): Promise<void> {
    const newcomers = this.all.filter(({ titles, error }) => !titles && !error);
    await this.#grace(newcomers.map((server) => [server, server.ask()]));
  }

  /** The first server that has the title `name` and answers, or else one that had it. Rejects if there is none. */
  async serverOf(name: string): Promise<Upstream> {
    if (this.all.length === 1) return this.all[0];
    const holders = (): Upstream[] => this.all.filter((server) => server.lists(name));
    if (holders().length === 0 || !(await this.#firstWith(name, holders()))) {
      // The title may be new, or may have moved.
      const finds = this.all.map(async (server) => {
        if (!(await server.answers()) || !server.lists(name)) throw new Error('it is not there');
      });
      await Promise.any(finds).catch(() => undefined);
    }
    const server = (await this.#firstWith(name, holders())) ?? holders().at(0);
    this.#warnOfShared();
    if (server) return server;
    const away = this.all.find(({ trouble }) => trouble);
    throw away ? unavailable(away) : new InputError(`there is no title "${name}"`, {}, 'not-found');
  }

  /** Whether several servers had the title `name` when they last answered. */
  isShared(name: string): boolean {
    return this.all.filter((server) => server.lists(name)).length > 1;
  }

  /** Gives up every request for titles, and closes the sources. */
  close(): void {
    for (const server of this.all) server.close();
  }

  async #firstWith(name: string, holders: readonly Upstream[]): Promise<Upstream | undefined> {
    for (const server of holders) if ((await server.answers()) && server.lists(name)) return server;
    return undefined;
  }

  async #refresh(seconds: number): Promise<void> {
    const asked = this.all.map((server): [Upstream, Promise<void>] => [server, server.ask()]);
    const answers = asked.map(async ([server, done]) => {
      await done;
      if (server.error) throw server.error;
    });
    const first = Promise.any(answers).catch(() => undefined);
    await doneWithin(first, seconds, this.#settings.platform.clock);
    await this.#grace(asked);
  }

  async #grace(asked: readonly [Upstream, Promise<void>][]): Promise<void> {
    const prompt = asked.filter(([server]) => !server.isSlow).map(([, done]) => done);
    await doneWithin(Promise.all(prompt), GRACE_SECONDS, this.#settings.platform.clock);
    this.#warnOfShared();
  }

  #warnOfShared(): void {
    for (const [index, first] of this.all.slice(0, -1).entries()) {
      const own = new Set(first.titles?.map(({ name }) => name));
      for (const second of this.all.slice(index + 1)) {
        const names = (second.titles ?? [])
          .map(({ name }) => name)
          .filter((name) => own.has(name) && !this.#shared.has(name));
        if (names.length === 0) continue;
        for (const name of names) this.#shared.add(name);
        const some = names.slice(0, NAMED_TITLES).map((name) => `"${name}"`);
        const rest = names.length > some.length ? ` and ${names.length - some.length} more` : '';
        const message = `Both ${first.label} and ${second.label} have ${some.join(', ')}${rest}. The first is used while it answers.`;
        this.#settings.log({ level: 'warn', event: 'title-shared', message });
      }
    }
  }
}

/** The error for a request that needs `server` while it is away. */
function unavailable(server: Upstream): Error {
  if (server.titles && server.error) return server.error;
  return new Refusal(`Waiting for the server at ${server.label} (${server.trouble}).`, RETRY_SECONDS);
}

/** The way to receive from `server`. Rejects with a `Refusal` while it has never been reached. */
export async function connectionTo(server: Upstream): Promise<Connection> {
  if (!server.connection) await server.answers();
  if (!server.connection) throw unavailable(server);
  return server.connection;
}
