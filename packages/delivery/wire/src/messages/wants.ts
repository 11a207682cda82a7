import * as z from 'zod/mini';
import { count, manifestSchema, partSchema, seconds } from './manifest.js';
import { reportSchema, sessionSchema } from './session.js';

/** The most cursors, and the most held ranges, that one message may state. A gateway leaves out the rest. */
export const WANTS_LIMITS = { cursors: 2048, holds: 1024 } as const;

/** The most hashes in one answer of `GET /hashes/ID`. */
export const HASHES_AT_ONCE = 1024;

const unhashedFile = z.omit(partSchema.shape.files.def.element, { sha256: true });

/** A manifest without its hashes, which are most of its size. A gateway fetches those as it needs them. */
export const outlineSchema = z.extend(manifestSchema, {
  format: z.literal('rondo.outline/1'),
  /** With `schedule`, a player who starts at the beginning is served by a request to the title's protocol. */
  delivery: z.enum(['deadline', 'schedule']),
  parts: z.array(z.extend(partSchema, { files: z.array(unhashedFile) })).check(z.minLength(1)),
});

const cursor = z.object({
  /** The gateway's number for one track of one player. */
  id: count,
  /** The gateway's number for the player. It stays the same through jumps and changes of track. */
  player: count,
  /** Counts the player's jumps. */
  stretch: count,
  /** The server looks at a cursor again only when this changes: at a jump, or when its deadline has moved. */
  revision: count,
  /** The next media file that it needs, as an index among all files of the title. It names the track too. */
  file: count,
  /** Seconds until that file must have been sent. Each later one is due as much later as it starts. */
  dueIn: z.number(),
  /** The player has been given media. It is never refused, though it may have to wait, and a newcomer may be. */
  playing: z.boolean(),
});

/** All that a gateway wants of one title. Each message replaces the last, so a restarted server needs only one. */
export const wantsSchema = z.object({
  gateway: z.uuid(),
  /** Grows with each message. One that was overtaken on the way is ignored. */
  sequence: count,
  /** False once the gateway has found that no multicast reaches it. It then gets everything by HTTP. */
  multicast: z.boolean(),
  /** A cursor that is left out has lapsed. With none, the server forgets the gateway and answers at once. */
  cursors: z.array(cursor).check(z.maxLength(WANTS_LIMITS.cursors)),
  /** Each is all files of `track` with an index from `from` up to `to`. Files that need only repair count. */
  holds: z.array(z.object({ track: count, from: count, to: count })).check(z.maxLength(WANTS_LIMITS.holds)),
  /** What has been counted since the last message that was answered. */
  report: reportSchema,
  /** Bytes that players have fetched since that message, each file once for each player. */
  fetchedBytes: count,
});

/** The answer to `wants`. It comes at once if there is news, and otherwise after some seconds. */
export const grantsSchema = z.object({
  format: z.literal('rondo.grants/1'),
  /** Files that several gateways lack are multicast in this session, on the `trackGroup` of their track. */
  session: sessionSchema,
  /** Cursors that were new or revised in the message. */
  cursors: z.array(
    z.object({
      id: count,
      revision: count,
      /** Seconds by which the link cannot meet `dueIn`. Absent for a newcomer who is refused. */
      delay: z.optional(seconds),
      /** For a newcomer who is refused: seconds after which the link is likely to have room. */
      retryAfter: z.optional(seconds),
    }),
  ),
  /** Files that this gateway alone lacks and that the link has been kept free for. It should fetch them now. */
  fetch: z.array(count),
});
