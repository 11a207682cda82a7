import { createHash } from 'node:crypto';
import { isIPv4 } from 'node:net';
import type { FdtNamespace } from '@rondocast/flute';
import { InputError } from '@rondocast/model';
import {
  defaultCacheFolder,
  interfaceAddress,
  type Log,
  type Platform,
  systemPlatform,
} from '@rondocast/wire';

const LOOPBACK = '127.0.0.1';

export interface ServerOptions {
  /** For HTTP over TCP and for multicast over UDP. 0 takes any free one. Default: 4750. */
  readonly port?: number;
  /** The name or IPv4 address of the interface to send on. Default: loopback. */
  readonly interface?: string;
  /** The address for HTTP. Default: that of the interface. */
  readonly host?: string;
  /** How many routers a packet may pass, plus 1. Default: 1. */
  readonly ttl?: number;
  /** The first of the server's 65,536 groups, such as 239.200.0.0. Default: picked from the address and port. */
  readonly group?: string;
  /** Parity as a share of the media, from 0 to 1. Default: 0.1. */
  readonly fec?: number;
  /** Bytes. Default: 1,500. */
  readonly mtu?: number;
  /** A hard cap on multicast and HTTP together, in bits a second. Default: none. */
  readonly link?: number;
  /** The cap on what mends the loss of multicast, in bits a second. Default: a tenth of the link, or else 100 Mb/s. */
  readonly repairRate?: number;
  /** False keeps a periodic title silent until a gateway asks for it, so one-way links get nothing. Default: true. */
  readonly oneWay?: boolean;
  /** Every route but `/health` then needs it as a bearer token. */
  readonly token?: string;
  /** HTTP requests a second from one address. Default: 2,000. */
  readonly clientRequestRate?: number;
  /** Titles that the gateways at one address may have open, however many players each has. Default: 1,000. */
  readonly clientViewers?: number;
  /** A file to which each start, jump and stop is appended as a line of JSON. */
  readonly requestLog?: string;
  /** Holds the key that signs announcements. Default: `~/.cache/rondocast`. */
  readonly cache?: string;
  /** The XML namespace of FLUTE's file tables. Default: that of RFC 6726. */
  readonly fdtNamespace?: FdtNamespace;
  readonly log?: Log;
  /** Default: the real clock and network. */
  readonly platform?: Platform;
}

type Optional = 'group' | 'token' | 'requestLog' | 'fdtNamespace';
export type Settings = Required<Omit<ServerOptions, Optional>> & Pick<ServerOptions, Optional>;

function check(holds: boolean, rule: string): void {
  if (!holds) throw new InputError(rule);
}

/** Fills in the defaults. Throws `InputError`. */
export function settingsOf(options: ServerOptions): Settings {
  const address = options.interface === undefined ? LOOPBACK : interfaceAddress(options.interface);
  const {
    port = 4750,
    host = address,
    ttl = 1,
    group,
    fec = 0.1,
    mtu = 1500,
    link = Infinity,
    token,
  } = options;
  const {
    repairRate = link < Infinity ? link / 10 : 100e6,
    clientRequestRate = 2000,
    clientViewers = 1000,
    oneWay = true,
  } = options;
  const { cache = defaultCacheFolder(), log = () => undefined, platform = systemPlatform } = options;
  check(
    Number.isInteger(port) && port >= 0 && port <= 65_535,
    `the port must be from 0 to 65535, not ${port}`,
  );
  check(Number.isInteger(ttl) && ttl >= 0 && ttl <= 255, `the TTL must be from 0 to 255, not ${ttl}`);
  check(
    group === undefined || (isIPv4(group) && /^2(2[5-9]|3\d)\.\d+\.0\.0$/.test(group)),
    `the group must be a multicast address that ends in .0.0, such as 239.200.0.0, not "${group}"`,
  );
  check(link > 0, 'the link must be above 0');
  check(repairRate > 0 && repairRate < link, 'the repair rate must be above 0 and less than the link');
  check(clientRequestRate > 0 && clientViewers >= 1, 'the limits for one address must be above 0');
  check(
    token === undefined || /^[\x21-\x7e]+$/.test(token),
    'the token must be ASCII with no spaces, and not empty',
  );
  const limits = { link, repairRate, clientRequestRate, clientViewers };
  return {
    ...options,
    interface: address,
    port,
    host,
    ttl,
    fec,
    mtu,
    oneWay,
    ...limits,
    cache,
    log,
    platform,
  };
}

/**
 * One of the 63 blocks from 239.192 to 239.254, which never leave an organisation. It is the same after a
 * restart, and two servers seldom share it.
 */
export function defaultGroup(address: string, port: number): string {
  return `239.${192 + (createHash('sha256').update(`${address}:${port}`).digest().readUInt32BE() % 63)}.0.0`;
}
