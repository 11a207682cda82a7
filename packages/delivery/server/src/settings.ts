import { randomBytes } from 'node:crypto';
import { isIPv4, isIPv6, SocketAddress } from 'node:net';
import { createSecureContext } from 'node:tls';
import type { FdtNamespace } from '@rondocast/flute';
import { InputError } from '@rondocast/model';
import {
  defaultCacheFolder,
  familyOf,
  interfaceAddress,
  type Log,
  messageOf,
  parseKey,
  type Platform,
  systemPlatform,
  type TlsIdentity,
} from '@rondocast/wire';

const LOOPBACK = '127.0.0.1';

/** How a server uses the network and the disk. */
export interface ServerOptions {
  /** For HTTP over TCP and for multicast over UDP. 0 takes any free one. Default: 4750. */
  readonly port?: number;
  /**
   * The name or address of the interface to send on. An IPv6 address, or an interface that has no other, chooses IPv6.
   * Default: loopback.
   */
  readonly interface?: string;
  /** The address for HTTP. Default: that of the interface. */
  readonly host?: string;
  /** How many routers a packet may pass, plus 1. Default: 1. */
  readonly ttl?: number;
  /**
   * The first of 65,536 groups, such as 239.200.0.0 or ff18::8100:0. Those in 232/8 and ff3x::/96 are source-specific.
   * Default: 4,096 groups of organisation-local scope, picked from the address and port.
   */
  readonly group?: string;
  /** The FLUTE session number of the first title, from 0 to 2³² − 1. Later titles count up. Default: random ones. */
  readonly tsi?: number;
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
  /** Serves HTTPS in place of HTTP. */
  readonly tls?: TlsIdentity;
  /** Encrypts multicast under a key that is new at each start, and that gateways get with the `token`. */
  readonly encrypt?: boolean;
  /** Encrypts under these 64 hexadecimal digits instead, so that gateways on a one-way link can be given them. */
  readonly key?: string;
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
  /** Takes notices, warnings and errors. Default: they are dropped. */
  readonly log?: Log;
  /** Default: the real clock and network. */
  readonly platform?: Platform;
}

type Optional = 'group' | 'tsi' | 'token' | 'tls' | 'encrypt' | 'key' | 'requestLog' | 'fdtNamespace';
export type Settings = Required<Omit<ServerOptions, Optional>> & Pick<ServerOptions, Optional>;

function check(holds: boolean, rule: string): void {
  if (!holds) throw new InputError(rule);
}

/** The first group of a block in its usual spelling. Throws `InputError`. */
function firstGroup(text: string): string {
  const group = isIPv6(text) ? new SocketAddress({ address: text, family: 'ipv6' }).address : text;
  // Lower IPv6 scopes stay on one link and need a zone, and 224/8 is for the network's own protocols.
  const isBlock = isIPv4(group) ? /^2(2[5-9]|3\d)\.\d+\.0\.0$/ : /^ff[\da-f][3-9a-e]:.*:0?$/;
  check(
    (isIPv4(text) || isIPv6(text)) && isBlock.test(group),
    text.includes(':')
      ? `the group must be a multicast address of site scope or wider that ends in :0, such as ff18::8100:0, not "${text}"`
      : `the group must be a multicast address that ends in .0.0, such as 239.200.0.0, not "${text}"`,
  );
  return group;
}

function addressing(options: ServerOptions): Pick<Settings, 'interface' | 'host' | 'port' | 'ttl' | 'group'> {
  const { port = 4750, ttl = 1, tsi = 0 } = options;
  const group = options.group === undefined ? undefined : firstGroup(options.group);
  const family = group === undefined ? undefined : familyOf(group);
  check(family !== 6 || options.interface !== undefined, 'an IPv6 group needs --interface');
  const address = options.interface === undefined ? LOOPBACK : interfaceAddress(options.interface, family);
  check(
    !address.startsWith('fe80:'),
    `${options.interface} has only the link-local address ${address}, which no URL can name. Give it another`,
  );
  check(
    Number.isInteger(port) && port >= 0 && port <= 65_535,
    `the port must be from 0 to 65535, not ${port}`,
  );
  check(Number.isInteger(ttl) && ttl >= 0 && ttl <= 255, `the TTL must be from 0 to 255, not ${ttl}`);
  check(
    Number.isInteger(tsi) && tsi >= 0 && tsi < 2 ** 32,
    `the session number must be from 0 to ${2 ** 32 - 1}, not ${tsi}`,
  );
  return { interface: address, host: options.host?.replace(/^\[(.*)\]$/, '$1') ?? address, port, ttl, group };
}

function limits(
  options: ServerOptions,
): Pick<Settings, 'link' | 'repairRate' | 'clientRequestRate' | 'clientViewers'> {
  const { link = Infinity, clientRequestRate = 2000, clientViewers = 1000 } = options;
  const { repairRate = link < Infinity ? link / 10 : 100e6 } = options;
  check(link > 0, 'the link must be above 0');
  check(repairRate > 0 && repairRate < link, 'the repair rate must be above 0 and less than the link');
  check(clientRequestRate > 0 && clientViewers >= 1, 'the limits for one address must be above 0');
  return { link, repairRate, clientRequestRate, clientViewers };
}

function privacy({ token, tls, encrypt, key }: ServerOptions): Pick<Settings, 'key'> {
  check(
    token === undefined || /^[\x21-\x7e]+$/.test(token),
    'the token must be ASCII with no spaces, and not empty',
  );
  // OpenSSL takes an empty one for none, and every handshake would then fail.
  check(!tls || (tls.cert !== '' && tls.key !== ''), 'the TLS certificate and key must not be empty');
  try {
    if (tls) createSecureContext(tls);
  } catch (error) {
    const { reason = messageOf(error) } = error as { reason?: string };
    throw new InputError(
      `the TLS certificate and key must be PEM, unencrypted, and belong together (${reason})`,
    );
  }
  if (!encrypt && key === undefined) return {};
  check(
    token !== undefined,
    'encryption needs --token or RONDO_TOKEN, or anyone could ask the server for the key',
  );
  return { key: key === undefined ? randomBytes(32).toString('hex') : parseKey(key) };
}

/** Fills in the defaults. Throws `InputError`. */
export function settingsOf(options: ServerOptions): Settings {
  const { fec = 0.1, mtu = 1500, oneWay = true } = options;
  const { cache = defaultCacheFolder(), log = () => undefined, platform = systemPlatform } = options;
  const checked = { ...addressing(options), ...limits(options), ...privacy(options) };
  return { ...options, ...checked, fec, mtu, oneWay, cache, log, platform };
}
