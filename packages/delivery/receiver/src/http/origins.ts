import { InputError } from '@rondocast/model';
import { localOrigin } from '@rondocast/wire';
import type { MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';

/** How long a browser may keep the answer to a preflight request. */
const PREFLIGHT_SECONDS = 600;

/** The origin as a browser sends it. Throws `InputError`. */
export function parseOrigin(text: string): string {
  const url = /^https?:\/\/[^*]+$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url && url.href === `${url.origin}/`) return url.origin;
  throw new InputError(
    `"${text}" must be an origin such as https://tv.example.org or http://10.0.0.8:8080, with no path or wildcard`,
  );
}

/** Lets pages from `origins`, and from the viewer's own machine, read a gateway's answers with any request header. */
export function allowOrigins(origins: readonly string[]): MiddlewareHandler {
  return cors({
    origin: (origin) => (origins.includes(origin) ? origin : localOrigin(origin)),
    allowMethods: ['GET', 'HEAD'],
    exposeHeaders: ['Retry-After'],
    maxAge: PREFLIGHT_SECONDS,
  });
}
