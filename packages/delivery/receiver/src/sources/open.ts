import { InputError } from '@rondocast/model';
import type { Settings } from '../settings.js';
import { OneWaySource } from './one-way.js';
import type { Source } from './source.js';
import { openTwoWay } from './two-way.js';

/** The address of a server that can be asked. Throws `InputError`. */
export function serverUrl(text: string): URL {
  const whole = text.includes('://') ? text : `http://${text}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new InputError(
      `"${text}" must be an http://, https:// or rondo:// address, as the server printed it`,
    );
  }
  // Behind a proxy, the server may lie under a path.
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  return url;
}

export async function openSource(url: string, settings: Settings): Promise<Source> {
  const source = await (url.startsWith('rondo://')
    ? OneWaySource.open(url, settings)
    : openTwoWay(serverUrl(url), settings));
  const where =
    source.address === '0.0.0.0' ? "the system's default interface" : `interface ${source.address}`;
  settings.log({ level: 'info', event: 'interface', message: `Listening for multicast on ${where}.` });
  return source;
}
