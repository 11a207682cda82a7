import { InputError } from '@rondocast/model';
import type { Settings } from '../settings.js';
import { Client, ServerError } from './client.js';
import { InterfaceWatch } from './interface-watch.js';
import { PATIENCE_SECONDS } from './outage.js';
import { Routes } from './routes.js';
import type { Source } from './source.js';
import { Subscription } from './subscription.js';

/** A server that can be asked over HTTP. */
export async function openTwoWay(url: URL, settings: Settings): Promise<Source> {
  const { platform } = settings;
  const client = new Client(url, settings);
  const titles: Source['titles'] = async () => (await client.ask('titles', 'titles')).titles;
  await titles();
  const address =
    settings.interface ??
    (await platform.addressTowards(url.hostname).catch(() => {
      throw new InputError(`${url.hostname} has no route. Say where multicast arrives with --interface`);
    }));
  const server = new Routes(client);
  const outline: Source['outline'] = async (name, signal) => {
    for (const since = platform.clock.now(); ;) {
      try {
        return await server.outline(name, signal);
      } catch (error) {
        const retryAfter = error instanceof ServerError ? error.retryAfter : undefined;
        if (retryAfter === undefined || platform.clock.now() - since > PATIENCE_SECONDS) throw error;
        await platform.clock.sleep(Math.min(1, retryAfter), signal);
      }
    }
  };
  const watch = new InterfaceWatch(address, settings);
  return {
    address,
    interface: watch,
    get problem() {
      return watch.problem;
    },
    server,
    titles,
    outline,
    follow: (follower, signal) => new Subscription(client, follower, settings).run(signal),
    close: watch.close,
  };
}
