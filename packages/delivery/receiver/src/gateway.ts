import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatBits, InputError } from '@rondocast/model';
import { defaultCacheFolder, httpUrl } from '@rondocast/wire';
import { problemsOf } from './health.js';
import { parseOrigin } from './http/origins.js';
import { checkPlayerToken } from './http/player-token.js';
import { createHandler } from './http/routes.js';
import { OpenTitles } from './open-titles.js';
import { Servers, type ServersOptions } from './servers/servers.js';
import { waitFor } from './servers/waiting.js';
import { settingsOf } from './settings.js';
import { Quota } from './store/quota.js';
import { type Summary, summaryOf } from './summary.js';

const DEFAULT_BUFFER_BITS = 8 * 10e9;

/** How a gateway receives titles, and whom it serves. */
export interface GatewayOptions extends ServersOptions {
  /** The port for players. 0 takes any free one. Default: 4751. */
  readonly port?: number;
  /** The name, or IPv4 or IPv6 address, on which to listen for players. Default: 127.0.0.1. */
  readonly host?: string;
  /** Keeps what is received. Default: a folder in `~/.cache/rondocast`, which a clean stop removes. */
  readonly buffer?: string;
  /** The most that `buffer` holds of all titles, in bits. What was used longest ago goes first. Default: 10 GB. */
  readonly bufferSize?: number;
  /**
   * Players must show this, as a bearer token or by starting each path with `/token/<playerToken>/`. Default: none,
   * so anyone who can reach `host` can watch.
   */
  readonly playerToken?: string;
  /** The origins of web pages that may use the gateway, such as `https://tv.example.org`. Localhost always may. */
  readonly allowOrigins?: readonly string[];
  /** Starts at once, even if no server answers yet. Default: `startGateway` rejects unless one does. */
  readonly waitForServer?: boolean;
}

/** A gateway that is listening for players. */
export interface Gateway {
  /** The player page. Any player can open `<url>/<title>/index.m3u8`. It never holds the player token. */
  readonly url: string;
  /**
   * Rejects if the first contact with a server fails in a way that waiting cannot mend, such as a wrong token.
   * Resolves when the gateway is closed, or its `signal` is aborted.
   */
  readonly running: Promise<void>;
  /** Waits until a server has answered, and gives the names of the titles. Rejects like `running`. */
  ready(): Promise<string[]>;
  /** The names of the titles of the servers that answer now. Rejects if none does. */
  titles(): Promise<string[]>;
  /** What `/health` reports, in sentences. It is empty while all is well. */
  problems(): Promise<string[]>;
  /** One for each title that a player has asked for. */
  summaries(): Summary[];
  /** Stops serving, and tells the servers. */
  close(): Promise<void>;
}

const namesOf = (titles: readonly { name: string }[]): string[] => titles.map(({ name }) => name);

/**
 * Serves the titles of one server or several to players as HLS. A title is asked for when a player opens it. A
 * server that does not answer is tried until it does. Throws `InputError`.
 */
export async function startGateway(
  url: string | readonly string[],
  options: GatewayOptions = {},
): Promise<Gateway> {
  // Each server looks the interface up when it is contacted, since it may get its address only later.
  const settings = settingsOf({ ...options, interface: undefined });
  const { platform } = settings;
  const { port = 4751, bufferSize = DEFAULT_BUFFER_BITS, playerToken } = options;
  const host = options.host?.replace(/^\[(.*)\]$/, '$1') ?? '127.0.0.1';
  const origins = (options.allowOrigins ?? []).map(parseOrigin);
  if (playerToken !== undefined) checkPlayerToken(playerToken);
  if (!(bufferSize > 0)) throw new InputError('the size of the buffer must be above 0');
  if (!(Number.isInteger(port) && port >= 0 && port <= 65_535)) {
    throw new InputError(`the port must be from 0 to 65535, not ${port}`);
  }
  const servers = new Servers(url, options, settings);
  const listener = await (options.waitForServer ? Promise.resolve() : servers.opened())
    .then(() => platform.listen({ host, port }, (request, context) => handle(request, context)))
    .catch((error: unknown) => {
      const { fault = error } = servers;
      servers.close();
      throw fault;
    });
  // Named after the port, so that a gateway that was killed finds it again.
  const folder =
    options.buffer ?? join(defaultCacheFolder(), `gateway-${host.replace(/\W/g, '.')}-${listener.port}`);
  const quota = new Quota(bufferSize / 8, (limit) => {
    const message = `The disk of ${folder} is full. Keeping at most ${formatBits(8 * limit)} there from now on.`;
    settings.log({ level: 'warn', event: 'disk-full', message });
  });
  const openTitles = new OpenTitles({ folder, quota, servers, clock: platform.clock });
  const handle = createHandler({ servers, openTitles, clock: platform.clock, playerToken, origins });
  const gatewayUrl = httpUrl(host, listener.port);

  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, options.signal ?? []].flat());
  const stopped = signal.aborted ? Promise.resolve() : once(signal, 'abort').then(() => undefined);
  const waits = servers.all.map((server) => waitFor(server, gatewayUrl, settings, signal));
  const running = Promise.race([stopped, Promise.all(waits).then(() => stopped)]);
  // A program need not watch it: the same error comes from `titles` and `problems`.
  running.catch(() => undefined);
  return {
    url: gatewayUrl,
    running,
    async ready() {
      await Promise.race([running, ...waits]);
      await servers.gather();
      signal.throwIfAborted();
      if (servers.fault) throw servers.fault;
      return namesOf(servers.known);
    },
    titles: async () => namesOf(await servers.titles(Infinity)),
    problems: () => problemsOf(servers.all, openTitles.titles, true),
    summaries: () => openTitles.titles.map(summaryOf),
    async close() {
      if (stop.signal.aborted) return;
      // A start that failed on a wrong token must not delete what a killed gateway left.
      const isClean = servers.fault === undefined || signal.aborted;
      stop.abort();
      await listener.close();
      servers.close();
      await openTitles.close();
      if (isClean && options.buffer === undefined) await rm(folder, { recursive: true, force: true });
    },
  };
}
