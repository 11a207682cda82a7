import * as z from 'zod/mini';
import { count } from './manifest.js';

export const sessionSchema = z.object({
  /** The transport session identifier in every packet of the title. It is new each time the server starts. */
  tsi: count,
  /** The group of channel 0. See `groupOf`. */
  group: z.ipv4().check(z.regex(/^2(2[4-9]|3\d)\./)),
  port: z.int().check(z.gte(1), z.lte(65_535)),
});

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
