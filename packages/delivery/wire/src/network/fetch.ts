// The global `fetch` refuses some eighty ports, 6000 among them, and cannot be given a certificate to trust.
import { Agent, type IncomingMessage, request } from 'node:http';
import { Agent as SecureAgent, request as secureRequest } from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Platform } from '../platform.js';

type Init = Parameters<Platform['fetch']>[1];

const MOST_REDIRECTS = 5;
/** Shorter than servers and proxies keep an idle connection, so that one is not reused just as it is closed. */
const IDLE_MILLISECONDS = 4000;

const agents = {
  plain: new Agent({ keepAlive: true, timeout: IDLE_MILLISECONDS }),
  secure: new SecureAgent({ keepAlive: true, timeout: IDLE_MILLISECONDS }),
};

function exchange(url: URL, { method, headers, body, signal, ca }: Init): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const options = {
      method,
      headers: { 'accept-encoding': 'gzip', ...Object.fromEntries(new Headers(headers)) },
    };
    const call =
      url.protocol === 'https:'
        ? secureRequest(url, { ...options, ca, agent: agents.secure })
        : request(url, { ...options, agent: agents.plain });
    let answer: IncomingMessage | undefined;
    const abort = (): void => void (answer ?? call).destroy(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    call.on('close', () => signal?.removeEventListener('abort', abort));
    // A name with several addresses fails with one error for each, and no message of its own.
    call.on('error', (error) => reject(error instanceof AggregateError ? (error.errors[0] as Error) : error));
    call.on('response', (response) => resolve((answer = response.on('error', () => undefined))));
    call.end(body ?? undefined);
  });
}

function bodyOf(answer: IncomingMessage): ReadableStream<Uint8Array> {
  const isPacked = answer.headers['content-encoding'] === 'gzip';
  const source: Readable = isPacked ? pipeline(answer, createGunzip(), () => undefined) : answer;
  const chunks = source[Symbol.asyncIterator]() as AsyncIterator<Uint8Array, void>;
  return new ReadableStream({
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: () => void answer.destroy(),
  });
}

/** See `Platform.fetch`. A request's body must be text or bytes. */
export async function fetch(url: URL, init: Init, redirects = 0): Promise<Response> {
  init.signal?.throwIfAborted();
  const answer = await exchange(url, init);
  const { statusCode: status = 500, headers } = answer;
  if ([301, 302, 303, 307, 308].includes(status) && headers.location && redirects < MOST_REDIRECTS) {
    answer.resume();
    const next = new URL(headers.location, url);
    const kept = new Headers(init.headers);
    // The token is for this server alone.
    if (next.origin !== url.origin) kept.delete('authorization');
    return fetch(next, { ...init, headers: kept }, redirects + 1);
  }
  const head = {
    status,
    headers: Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]),
  };
  if (![204, 205, 304].includes(status)) return new Response(bodyOf(answer), head);
  answer.resume();
  return new Response(null, head);
}
