import { InputError, type Reception } from '@rondocast/model';
import * as z from 'zod/mini';
import { count, digest, label, manifestSchema, partSchema, seconds } from './manifest.js';
import { reportSchema as report, sessionSchema } from './session.js';
import { grantsSchema, outlineSchema, wantsSchema } from './wants.js';

/** The most ranges, and the most bytes, in one repair request. */
export const REPAIR_LIMITS = { ranges: 256, bytes: 2 ** 20 } as const;

const reception = z.object({
  play: seconds,
  from: z.optional(seconds),
  // JSON writes infinity as null.
  listens: z.array(
    z.object({
      channel: count,
      start: z.number(),
      end: z.pipe(
        z.nullable(z.number()),
        z.transform((end) => end ?? Infinity),
      ),
    }),
  ),
}) satisfies z.ZodMiniType<Reception>;

/** Bytes that players have fetched. Like `report`, it counts from the request on. Older gateways leave it out. */
const fetchedBytes = z.optional(count);

/** A title as the list gives it. Its length is in seconds. */
const titleSummary = z.object({
  name: label,
  length: seconds,
  live: z.boolean(),
  protocol: label,
  /** `GET /titles/NAME/poster` has a picture. */
  poster: z.optional(z.boolean()),
});

/** Every JSON body, by the name that `parseMessage` takes. */
const SCHEMAS = {
  manifest: manifestSchema,
  outline: outlineSchema,
  wants: wantsSchema,
  grants: grantsSchema,
  titles: z.object({ format: z.literal('rondo.titles/1'), titles: z.array(titleSummary) }),
  /** A gateway asks to watch. The id guards against a title that changed since its manifest was read. */
  request: z.object({ id: digest, parts: count }),
  /** A gateway says what it knows. The server answers when it has more, or after some seconds. */
  poll: z.object({ revision: count, parts: count, ended: z.boolean(), report, fetchedBytes }),
  leave: z.object({ report, fetchedBytes, complete: z.boolean() }),
  /** The answer to a request or a poll. Times are on the title's clock. */
  update: z.object({
    format: z.literal('rondo.update/1'),
    viewer: z.uuid(),
    session: sessionSchema,
    now: z.number(),
    /** When the scheduler took the request. */
    arrival: seconds,
    revision: count,
    /** Absent while the request is in a queue. */
    reception: z.optional(reception),
    /** The parts of a live title that the gateway lacks. */
    parts: z.array(partSchema),
    ended: z.boolean(),
  }),
  /** A server's offer to send test packets: one burst of `count` for each IP packet size, smallest first. */
  probe: z.object({
    format: z.literal('rondo.probe/1'),
    session: sessionSchema,
    ttl: count,
    /** The address of the interface that they leave by. */
    interface: label,
    /** The address that the server sees the request come from. */
    client: label,
    sizes: z.array(count).check(z.minLength(1)),
    count,
  }),
  /** The answer of `GET /health`. */
  health: z.object({ status: z.enum(['ok', 'failing']), problems: z.optional(z.array(z.string())) }),
  failure: z.object({ error: z.string(), retryAfter: z.optional(seconds) }),
};

/** The JSON bodies that a gateway and a server exchange. */
export type Messages = { [Kind in keyof typeof SCHEMAS]: z.infer<(typeof SCHEMAS)[Kind]> };

/** One entry of a server's list of titles. */
export type TitleSummary = z.infer<typeof titleSummary>;

/** What a gateway has counted. */
export type Report = z.infer<typeof report>;

/** A report in which nothing has been counted. */
export function emptyReport(): Report {
  const packets = { packets: 0, lostPackets: 0, recoveredPackets: 0 };
  return { multicastBytes: 0, repairBytes: 0, ...packets, hashFailures: 0, stalls: 0 };
}

/** Checks a message from the other side. Throws `InputError`. */
export function parseMessage<Kind extends keyof Messages>(kind: Kind, value: unknown): Messages[Kind] {
  const result = SCHEMAS[kind].safeParse(value);
  if (result.success) return result.data as Messages[Kind];
  const field = result.error.issues[0].path.join('.') || 'body';
  const cause = field === 'format' ? 'is not of this version of Rondocast' : `has a bad "${field}"`;
  throw new InputError(`the ${kind} message ${cause}`);
}
