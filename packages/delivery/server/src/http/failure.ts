import { HTTPException } from 'hono/http-exception';
import type { ContentfulStatusCode } from 'hono/utils/http-status';

/** An error that answers a request with `{ error, retryAfter }`. */
export function failure(status: ContentfulStatusCode, error: string, retryAfter?: number): HTTPException {
  const headers = {
    ...(retryAfter !== undefined && { 'Retry-After': String(retryAfter) }),
    ...(status === 401 && { 'WWW-Authenticate': 'Bearer' }),
  };
  return new HTTPException(status, { res: Response.json({ error, retryAfter }, { status, headers }) });
}
