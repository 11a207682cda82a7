import { createHash, timingSafeEqual } from 'node:crypto';
import { InputError } from '@rondocast/model';
import { type HttpHandler, localOrigin, messageOf } from '@rondocast/wire';
import { Hono, type MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { cors } from 'hono/cors';
import { HTTPException } from 'hono/http-exception';
import type { App, Backend } from './backend.js';
import { failure } from './failure.js';
import { metricsOf } from './metrics.js';
import { addProbeRoutes } from './probe-routes.js';
import { addTitleRoutes } from './title-routes.js';
import { addDeadlineRoutes, addScheduleRoutes } from './viewer-routes.js';

/** A message of wants lists every cursor of a gateway. All others are a few counts. */
const BODY_BYTES = { wants: 2 ** 19, other: 4096 };

const hashed = (text: string): Buffer => createHash('sha256').update(text).digest();

function limitBody(maxSize: number): MiddlewareHandler {
  const onError = (): never => {
    throw failure(413, `a body may have ${maxSize} bytes`);
  };
  const countBody = bodyLimit({ maxSize, onError });
  return (c, next) => {
    const length = c.req.header('Content-Length');
    // Counting builds a stream for each request, and with thousands of polls held that is most of the memory.
    if (length === undefined) return countBody(c, next);
    return Number(length) <= maxSize ? next() : onError();
  };
}

/** The server's routes, behind its guards. */
export function createHandler(backend: Backend): HttpHandler {
  const { answers, requests, token } = backend;
  const { clock, log } = backend.context;
  const app: App = new Hono();
  const expected = token === undefined ? undefined : hashed(token);

  app.use('/status', cors({ origin: localOrigin, allowMethods: ['GET'], allowHeaders: ['Authorization'] }));
  app.use(async ({ req, env }, next) => {
    if (!requests.allows(env.client, clock.now()))
      throw failure(429, 'too many requests from this address', 1);
    const given = /^Bearer +(.*)$/i.exec(req.header('Authorization') ?? '')?.[1] ?? '';
    if (expected && req.path !== '/health' && !timingSafeEqual(hashed(given), expected)) {
      const cause =
        given === '' ? 'the server needs its token' : 'the server needs its token, and this is another';
      throw failure(401, `${cause}. Give it with --token or RONDO_TOKEN`);
    }
    await next();
  });
  const [limitWants, limitOther] = [limitBody(BODY_BYTES.wants), limitBody(BODY_BYTES.other)];
  app.post('*', (c, next) => (c.req.path.startsWith('/wants/') ? limitWants : limitOther)(c, next));

  app.get('/', (c) => c.text('This is a Rondocast server. Watch it with "rondo watch", or see /status.\n'));
  app.get('/health', (c) => {
    const { problems } = backend.health;
    return problems.length === 0 ? c.json({ status: 'ok' }) : c.json({ status: 'failing', problems }, 503);
  });
  app.get('/status', () => answers.json(backend.status()));
  app.get('/metrics', async () => {
    const { text, contentType } = await metricsOf(backend.status());
    return answers.bytes(Buffer.from(text), { headers: { 'Content-Type': contentType } });
  });
  addTitleRoutes(app, backend);
  addDeadlineRoutes(app, backend);
  addScheduleRoutes(app, backend);
  addProbeRoutes(app, backend);

  app.notFound(() => failure(404, 'there is no such route').getResponse());
  app.onError((error) => {
    if (error instanceof HTTPException) return error.getResponse();
    if (error instanceof InputError) return failure(400, error.message).getResponse();
    log({ level: 'error', event: 'request-failed', message: `A request failed: ${messageOf(error)}` });
    return failure(500, 'the server failed. Its log says why').getResponse();
  });
  return app.fetch;
}
