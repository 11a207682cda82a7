import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { InputError } from '@rondocast/model';
import type { Platform } from './platform.js';

/** For a request to arrive. An answer may be held for longer. */
const REQUEST_MILLISECONDS = 20_000;
/** A busy server that dropped connections between polls would have thousands to accept again. */
const IDLE_MILLISECONDS = 60_000;
const BACKLOG = 4096;

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port',
  EACCES: 'permission denied. Choose a port above 1023 with --port',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'there is no such host',
};

export const listen: Platform['listen'] = async ({ host, port }, handler) => {
  const answer = getRequestListener((request, { incoming }) =>
    handler(request, { client: incoming.socket.remoteAddress ?? '' }),
  );
  const timeouts = { requestTimeout: REQUEST_MILLISECONDS, headersTimeout: REQUEST_MILLISECONDS };
  const server = createServer(
    { ...timeouts, keepAliveTimeout: IDLE_MILLISECONDS },
    (request, response) => void answer(request, response),
  );
  try {
    await once(server.listen({ host, port, backlog: BACKLOG }), 'listening');
  } catch (error) {
    const cause: string | undefined = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    throw cause ? new InputError(`cannot listen on ${host} port ${port}: ${cause}`) : error;
  }
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
};

/** The URL at which a listener is reached. For a listener on every address, it names `fallback`. */
export function httpUrl(host: string, port: number, fallback = '127.0.0.1'): string {
  const name = host === '0.0.0.0' || host === '::' ? fallback : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

/** Passes the origin of a web page only if it is served from the reader's own machine. For CORS. */
export function localOrigin(origin: string): string | undefined {
  return /^https?:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/.test(origin) ? origin : undefined;
}
