import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '@rondocast/model';
import * as z from 'zod/mini';
import { familyOf, isSourceSpecific } from './messages/groups.js';
import { count, label, manifestSchema, seconds } from './messages/manifest.js';
import { sessionSchema } from './messages/session.js';
import type { Destination } from './platform.js';

const SIGNATURE_BYTES = 64;
const MOST_JSON_BYTES = 2 ** 26;

const limit = z.optional(seconds);

/** The two kinds of announcement. */
const schema = z.discriminatedUnion('format', [
  /** Sent every second: the clock of each title that is on the air. */
  z.object({
    format: z.literal('rondo.beacon/1'),
    /** Milliseconds of the server's wall clock. It only orders beacons, so that an old one is not replayed. */
    issued: z.number(),
    titles: z.array(z.object({ name: label, tsi: count, run: z.optional(count), now: z.number() })),
  }),
  /** Sent in a carousel: enough to rebuild the plan of one title. */
  z.object({
    format: z.literal('rondo.programme/1'),
    manifest: manifestSchema,
    session: sessionSchema,
    protocol: label,
    options: z.record(z.string(), z.unknown()),
    limits: z.object({ wait: limit, clientChannels: limit, clientBuffer: limit, maxChannels: limit }),
    requestRate: limit,
    shortestSegment: seconds,
  }),
]);

/** What a server multicasts for gateways that cannot ask it anything. */
export type Announcement = z.infer<typeof schema>;

/** A one-way link has no other source of trust, so announcements are signed with the server's Ed25519 key. */
export function sealAnnouncement(announcement: Announcement, privateKey: KeyObject): Buffer {
  const json = JSON.stringify(announcement, (_, value: unknown) => (value === Infinity ? undefined : value));
  const body = gzipSync(json);
  return Buffer.concat([sign(null, body, privateKey), body]);
}

/** Gives nothing unless the holder of the key signed `bytes`. Throws `InputError` for another version. */
export function openAnnouncement(bytes: Uint8Array, publicKey: KeyObject): Announcement | undefined {
  const body = bytes.subarray(SIGNATURE_BYTES);
  if (!verify(null, body, publicKey, bytes.subarray(0, SIGNATURE_BYTES))) return undefined;
  const json = gunzipSync(body, { maxOutputLength: MOST_JSON_BYTES }).toString();
  const result = schema.safeParse(JSON.parse(json));
  if (!result.success) throw new InputError('the announcements are not of this version of Rondocast');
  return result.data;
}

/** Where announcements are sent, and whose they must be. */
export interface OneWayAddress extends Destination {
  /** The key that signs them. */
  readonly key: KeyObject;
}

const bracketed = (address: string): string => (familyOf(address) === 6 ? `[${address}]` : address);

/**
 * Such as `rondo://239.200.0.0:4750/KEY`, or `rondo://10.0.0.5@232.1.0.0:4750/KEY` for a source-specific group. Of a
 * private key, only the public half is written.
 */
export function formatOneWayUrl({ source, group, port, key }: OneWayAddress): string {
  const sender = source === undefined ? '' : `${bracketed(source)}@`;
  return `rondo://${sender}${bracketed(group)}:${port}/${key.export({ format: 'jwk' }).x}`;
}

const ADDRESS = String.raw`([\d.]+|\[[\da-fA-F:]+\])`;
const ONE_WAY_URL = new RegExp(String.raw`^rondo://(?:${ADDRESS}@)?${ADDRESS}:(\d+)/([\w-]{43})$`);

/** Reads what `formatOneWayUrl` wrote. Throws `InputError`. */
export function parseOneWayUrl(url: string): OneWayAddress {
  const parts: (string | undefined)[] = ONE_WAY_URL.exec(url)?.slice(1) ?? [];
  const [source, group = '', port, x] = parts.map((part) => part?.replace(/[[\]]/g, ''));
  const place = { group, port: Number(port), ...(source !== undefined && { source }) };
  const isMatched = source === undefined || (isSourceSpecific(group) && familyOf(source) === familyOf(group));
  if (!isMatched || !sessionSchema.safeParse({ tsi: 0, ...place }).success) {
    throw new InputError(`"${url}" must be rondo://GROUP:PORT/KEY, as the server printed it`);
  }
  return { ...place, key: createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' }) };
}
