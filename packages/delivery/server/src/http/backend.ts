import { type Destination, type Messages, parseMessage, type ServerStatus } from '@rondocast/wire';
import type { Hono, Context as RequestContext } from 'hono';
import type { Context } from '../context.js';
import type { Health } from '../health.js';
import type { Audience } from '../schedule/audience.js';
import type { Lineup } from '../titles/lineup.js';
import type { ServedTitle } from '../titles/served-title.js';
import type { Answers } from './answers.js';
import { failure } from './failure.js';
import type { OpenTitleLimiter, RepairQueue, RequestLimiter } from './limits.js';

/** `client` is the address that a request came from. */
export type App = Hono<{ Bindings: { client: string } }>;

/** What the routes work with. */
export interface Backend {
  readonly context: Context;
  readonly answers: Answers;
  readonly lineup: Lineup;
  readonly audience: Audience;
  readonly requests: RequestLimiter;
  readonly openTitles: OpenTitleLimiter;
  readonly repairs: RepairQueue;
  readonly health: Health;
  /** Where test packets go, from which address, and how far. */
  readonly probes: { readonly to: Destination; readonly address: string; readonly ttl: number };
  readonly token?: string;
  readonly status: () => ServerStatus;
  /** Brings the schedulers up to the present, and sees that they are kept there. */
  readonly wake: () => void;
}

export async function bodyOf<Kind extends keyof Messages>(
  kind: Kind,
  { req }: RequestContext,
): Promise<Messages[Kind]> {
  // Hono's own reader would keep the text for as long as the answer is held.
  const body: unknown = await req.raw
    .json()
    .catch(() => Promise.reject(failure(400, 'the body must be JSON')));
  return parseMessage(kind, body);
}

/** The open title that the route's `id` names. `?title=` chooses among copies of one film. */
export function titleById({ lineup }: Backend, { req }: RequestContext): ServedTitle {
  const served = lineup.find(req.param('id') ?? '', req.query('title'));
  if (served) return served;
  throw failure(404, 'there is no such title');
}

/** A whole number from 0 in a route or its query. */
export function countOf(text: string | undefined, name: string): number {
  if (text === undefined || !/^\d{1,15}$/.test(text)) throw failure(400, `${name} must be a whole number`);
  return Number(text);
}
