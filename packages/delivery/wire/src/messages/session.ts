import * as z from 'zod/mini';
import { GROUPS_PER_TITLE } from './groups.js';
import { count, digest } from './manifest.js';

/** Where the packets of one title go. */
export const sessionSchema = z.object({
  /** The transport session identifier in every packet of the title. It is random unless the operator has set it. */
  tsi: count,
  /** Is new each time the server opens the title, even when the identifier stays the same. */
  run: z.optional(count),
  /** The group of channel 0. See `groupOf`. */
  group: z.union([z.ipv4().check(z.regex(/^2(2[4-9]|3\d)\./)), z.ipv6().check(z.regex(/^ff[\da-f]{2}:/i))]),
  /** How many groups the title has. Default: 256. */
  groups: z.optional(z.int().check(z.gte(1), z.lte(GROUPS_PER_TITLE))),
  port: z.int().check(z.gte(1), z.lte(65_535)),
  /** The sender's address, if a join of these groups has to name it. */
  source: z.optional(z.union([z.ipv4(), z.ipv6()])),
  /** The key that packets are encrypted under, in hexadecimal. It is given only over HTTP. */
  key: z.optional(digest),
});

/** Where the packets of one title go, and how they are told from others. */
export type Session = z.infer<typeof sessionSchema>;

/** Whether two messages speak of the same opening of a title. If not, the server has started again in between. */
export function isSameSession(one: Session | undefined, other: Session): boolean {
  return one?.tsi === other.tsi && one.run === other.run;
}

/** What a gateway has counted of one title. */
export const reportSchema = z.object({
  /** Bytes of the title, without headers, parity or anything received twice. */
  multicastBytes: count,
  /** All that came by HTTP. */
  repairBytes: count,
  packets: count,
  lostPackets: count,
  /** Lost packets that FEC rebuilt. */
  recoveredPackets: count,
  hashFailures: count,
  stalls: count,
});
