import { InputError } from '@rondocast/model';
import type { Settings } from '../settings.js';
import { Client } from './client.js';
import type { Source } from './source.js';
import { Ticket, titlePath } from './ticket.js';

/** A server that can be asked over HTTP. */
export async function openTwoWay(url: URL, settings: Settings): Promise<Source> {
  const { platform } = settings;
  const client = new Client(url, settings.token, platform);
  const titles: Source['titles'] = async () => (await client.ask('titles', 'titles')).titles;
  await titles();
  const address =
    settings.interface ??
    (await platform.addressTowards(url.hostname).catch(() => {
      throw new InputError(
        `${url.hostname} has no IPv4 address. Say where multicast arrives with --interface`,
      );
    }));
  return {
    address,
    titles,
    manifest: (name) => client.ask('manifest', titlePath(name)),
    follow: (follower, signal) => new Ticket(client, follower, settings, signal),
    repair: (id, ranges, signal) =>
      client.stream(`bytes/${id}?ranges=${ranges.map((range) => range.join('-')).join()}`, { signal }),
    close: () => undefined,
  };
}
