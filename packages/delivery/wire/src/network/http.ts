import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { getRequestListener } from '@hono/node-server';
import { InputError } from '@rondocast/model';
import type { Platform } from '../platform.js';

/** For a request to arrive. An answer may be held for longer. */
const REQUEST_MILLISECONDS = 20_000;
/** A busy server that dropped connections between polls would have thousands to accept again. */
const IDLE_MILLISECONDS = 60_000;
const BACKLOG = 4096;
const SPARE_DESCRIPTORS = 2048;

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port',
  EACCES: 'permission denied. Choose a port above 1023 with --port',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'there is no such host',
};

/** Connections may not take every file descriptor, or the films could not be read. Only Linux tells the limit. */
function mostConnections(): number {
  try {
    const limit = Number(/^Max open files +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1]);
    return limit > 0 ? limit - Math.min(SPARE_DESCRIPTORS, limit >> 1) : Infinity;
  } catch {
    return Infinity;
  }
}

export const listen: Platform['listen'] = async ({ host, port, tls }, handler) => {
  const answer = getRequestListener((request, { incoming }) =>
    handler(request, { client: incoming.socket.remoteAddress ?? '' }),
  );
  const timeouts = {
    requestTimeout: REQUEST_MILLISECONDS,
    headersTimeout: REQUEST_MILLISECONDS,
    keepAliveTimeout: IDLE_MILLISECONDS,
  };
  const listener: RequestListener = (request, response) => void answer(request, response);
  const server = tls
    ? createSecureServer({ ...timeouts, ...tls, handshakeTimeout: REQUEST_MILLISECONDS }, listener)
    : createServer(timeouts, listener);
  server.maxConnections = mostConnections();
  // Node does not count a connection as one until its TLS handshake is over, and would wait for it at a stop.
  const connections = new Set<Duplex>();
  server.on('connection', (socket: Duplex) => {
    connections.add(socket);
    socket.on('close', () => connections.delete(socket));
  });
  try {
    await once(server.listen({ host, port, backlog: BACKLOG }), 'listening');
  } catch (error) {
    const cause: string | undefined = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    throw cause ? new InputError(`cannot listen on ${host} port ${port}: ${cause}`) : error;
  }
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      server.close();
      for (const socket of connections) socket.destroy();
      await once(server, 'close');
    },
  };
};

/** The URL at which a listener is reached. For a listener on every address, it names `fallback`. */
export function httpUrl(host: string, port: number, fallback = '127.0.0.1', scheme = 'http'): string {
  const name = host === '0.0.0.0' || host === '::' ? fallback : host;
  return `${scheme}://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

/** Passes the origin of a web page only if it is served from the reader's own machine. For CORS. */
export function localOrigin(origin: string): string | undefined {
  return /^https?:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/.test(origin) ? origin : undefined;
}
