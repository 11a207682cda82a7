import { createHash, timingSafeEqual } from 'node:crypto';
import { InputError } from '@rondocast/model';
import {
  type Clock,
  type HttpHandler,
  localOrigin,
  type Log,
  messageOf,
  type Messages,
  parseMessage,
  type ServerStatus,
} from '@rondocast/wire';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { cors } from 'hono/cors';
import { HTTPException } from 'hono/http-exception';
import type { Station } from '../air/station.js';
import type { Audience } from '../audience.js';
import type { Lineup } from '../lineup.js';
import { failure } from './failure.js';
import type { RepairQueue, RequestLimiter } from './limits.js';
import { metricsResponse } from './metrics.js';
import { repairResponse } from './repair.js';

const BODY_BYTES = 4096;

export interface Backend {
  readonly lineup: Lineup;
  readonly audience: Audience;
  readonly requests: RequestLimiter;
  readonly repairs: RepairQueue;
  readonly clock: Clock;
  readonly token?: string;
  readonly log: Log;
  readonly status: () => ServerStatus;
  readonly onRequest: (title: string) => void;
}

const hashed = (text: string): Buffer => createHash('sha256').update(text).digest();

async function bodyOf<Kind extends keyof Messages>(kind: Kind, context: Context): Promise<Messages[Kind]> {
  const body: unknown = await context.req
    .json()
    .catch(() => Promise.reject(failure(400, 'the body must be JSON')));
  return parseMessage(kind, body);
}

/** The routes. A title's name is only ever a key in a map, so no request can name a file. */
export function createHandler(backend: Backend): HttpHandler {
  const { lineup, audience, requests, repairs, clock, token, log } = backend;
  const app = new Hono<{ Bindings: { client: string } }>();
  const expected = token === undefined ? undefined : hashed(token);
  const offered = (name: string): Station => {
    const station = lineup.find(name);
    if (station) return station;
    throw failure(404, `there is no title "${name}"`);
  };

  app.use('/status', cors({ origin: localOrigin, allowMethods: ['GET'], allowHeaders: ['Authorization'] }));
  app.use(async ({ req, env }, next) => {
    if (!requests.allows(env.client, clock.now()))
      throw failure(429, 'too many requests from this address', 1);
    const given = /^Bearer +(.*)$/i.exec(req.header('Authorization') ?? '')?.[1] ?? '';
    if (expected && req.path !== '/health' && !timingSafeEqual(hashed(given), expected)) {
      throw failure(401, 'the server needs its token. Give it with --token or RONDO_TOKEN');
    }
    await next();
  });
  const onError = (): never => {
    throw failure(413, `a body may have ${BODY_BYTES} bytes`);
  };
  const countBody = bodyLimit({ maxSize: BODY_BYTES, onError });
  app.post('*', (c, next) => {
    const length = c.req.header('Content-Length');
    // Counting builds a stream for each request, and with thousands of polls held that is most of the memory.
    if (length === undefined) return countBody(c, next);
    return Number(length) <= BODY_BYTES ? next() : onError();
  });

  app.get('/', (c) => c.text('This is a Rondocast server. Watch it with "rondo watch", or see /status.\n'));
  app.get('/health', (c) => c.json({ status: 'ok' }));
  app.get('/status', (c) => c.json(backend.status()));
  app.get('/metrics', () => metricsResponse(backend.status()));
  app.get('/titles', (c) => {
    const titles = lineup.offered.map(({ title, plan }) => {
      return {
        name: title.name,
        length: title.layout.length,
        live: !title.ended,
        protocol: plan.protocol.name,
      };
    });
    return c.json({ format: 'rondo.titles/1', titles } satisfies Messages['titles']);
  });
  app.get('/titles/:name', (c) => c.json(offered(c.req.param('name')).title.manifest));
  app.post('/titles/:name/viewers', async (c) => {
    const { id, parts } = await bodyOf('request', c);
    const station = offered(c.req.param('name'));
    const { name, heading } = station.title;
    if (id !== heading.id) throw failure(409, `${name} has changed on the server`);
    const seat = audience.enter(station, c.env.client);
    backend.onRequest(name);
    log({ level: 'debug', event: 'request', title: name, message: `${c.env.client} asks for ${name}.` });
    return c.json(audience.update(seat, parts), 201);
  });
  app.post('/viewers/:id', async (c) => {
    const known = await bodyOf('poll', c);
    const seat = audience.hear(c.req.param('id'), known.report);
    await audience.hold(seat, known);
    return c.json(audience.update(seat, known.parts));
  });
  app.post('/viewers/:id/leave', async (c) => {
    const { report, complete } = await bodyOf('leave', c);
    audience.leave(audience.hear(c.req.param('id'), report), complete);
    return c.body(null, 204);
  });
  app.get('/bytes/:id', ({ req, env }) => {
    const station = lineup.all.find(({ title }) => title.heading.id === req.param('id'));
    if (!station) throw failure(404, 'there is no such title');
    return repairResponse(station, req.query('ranges') ?? '', repairs, env.client);
  });

  app.notFound(() => failure(404, 'there is no such route').getResponse());
  app.onError((error) => {
    if (error instanceof HTTPException) return error.getResponse();
    if (error instanceof InputError) return failure(400, error.message).getResponse();
    log({ level: 'error', event: 'request-failed', message: `A request failed: ${messageOf(error)}` });
    return failure(500, 'the server failed. Its log says why').getResponse();
  });
  return app.fetch;
}
