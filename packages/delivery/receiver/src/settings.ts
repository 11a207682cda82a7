import { X509Certificate } from 'node:crypto';
import { InputError, type Protocol } from '@rondocast/model';
import {
  interfaceAddress,
  type Log,
  MARGIN_SECONDS,
  parseKey,
  type Platform,
  systemPlatform,
} from '@rondocast/wire';

/** How a gateway reaches its server. */
export interface ReceiverOptions {
  /** The name or address of the interface where multicast arrives. Default: the one towards the server. */
  readonly interface?: string;
  /** The server's bearer token. */
  readonly token?: string;
  /** PEM text of the certificates to trust for an `https://` server, in place of the usual authorities. */
  readonly ca?: string;
  /** The key of an encrypted one-way link, as 64 hexadecimal digits. A server that can be asked gives its own. */
  readonly key?: string;
  /** Seconds kept in hand for late packets and repair. On a schedule, they add to the wait. Default: 2. */
  readonly margin?: number;
  /** Needed on a one-way link, where the gateway works out its own listens. */
  readonly protocols?: readonly Protocol[];
  /** Gives up. What was received stays in the buffer. */
  readonly signal?: AbortSignal;
  /** Takes notices, warnings and errors. Default: they are dropped. */
  readonly log?: Log;
  /** Default: the real clock and network. */
  readonly platform?: Platform;
}

export type Settings = ReceiverOptions &
  Required<Pick<ReceiverOptions, 'margin' | 'protocols' | 'log' | 'platform'>>;

function checkCertificate(pem: string): void {
  try {
    new X509Certificate(pem);
  } catch {
    throw new InputError('the certificate to trust must be PEM, with a line "-----BEGIN CERTIFICATE-----"');
  }
}

/** Fills in the defaults. Throws `InputError`. */
export function settingsOf(options: ReceiverOptions): Settings {
  const {
    margin = MARGIN_SECONDS,
    protocols = [],
    log = () => undefined,
    platform = systemPlatform,
  } = options;
  if (!(margin >= 1 && margin <= 600))
    throw new InputError(`the margin must be from 1 s to 10 min, not ${margin} s`);
  const address = options.interface === undefined ? undefined : interfaceAddress(options.interface);
  if (options.ca !== undefined) checkCertificate(options.ca);
  const key = options.key === undefined ? undefined : parseKey(options.key);
  return { ...options, key, interface: address, margin, protocols, log, platform };
}
