import { InputError, type Protocol } from '@rondocast/model';
import { interfaceAddress, type Log, MARGIN_SECONDS, type Platform, systemPlatform } from '@rondocast/wire';

export interface ReceiverOptions {
  /** The name or IPv4 address of the interface where multicast arrives. Default: the one towards the server. */
  readonly interface?: string;
  /** The server's bearer token. */
  readonly token?: string;
  /** Seconds kept in hand for late packets and repair. On a schedule, they add to the wait. Default: 2. */
  readonly margin?: number;
  /** Needed on a one-way link, where the gateway works out its own listens. */
  readonly protocols?: readonly Protocol[];
  /** Gives up. What was received stays in the buffer. */
  readonly signal?: AbortSignal;
  readonly log?: Log;
  /** Default: the real clock and network. */
  readonly platform?: Platform;
}

export type Settings = ReceiverOptions &
  Required<Pick<ReceiverOptions, 'margin' | 'protocols' | 'log' | 'platform'>>;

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
  return { ...options, interface: address, margin, protocols, log, platform };
}
