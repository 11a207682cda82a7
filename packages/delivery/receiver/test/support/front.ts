// Gateways with options that a scene does not pass on, and servers on ports of their own.
import { join } from 'node:path';
import { protocols } from '@rondocast/registry';
import type { ServerOptions } from '@rondocast/server';
import { type GatewayOptions, startGateway } from '../../src/index.js';
import { type Scene, sha256 } from './scene.js';
import type { HostOptions } from './virtual-link.js';

export const urlAt = (port: number): string => `http://127.0.0.1:${port}`;

export const serveAt = (scene: Scene, port: number, names: string[], options: ServerOptions = {}) =>
  scene.serveByDeadline({ port, ...options }, names);

/** Starts a gateway as `rondo watch` does. `delays` holds up its requests to a port, in seconds. */
export async function front(
  scene: Scene,
  urls: string | string[],
  options: GatewayOptions & HostOptions = {},
) {
  const host = scene.link.host({ address: '10.0.4.1', ...options });
  const delays = new Map<number, number>();
  const fetch: typeof host.fetch = async (url, init) => {
    const delay = delays.get(Number(url.port));
    if (delay) await scene.link.sleep(delay, init.signal ?? undefined);
    return host.fetch(url, init);
  };
  const gateway = await startGateway(urls, {
    ...{ port: 5900, protocols, log: scene.log, buffer: join(scene.folder, '.front'), waitForServer: true },
    ...options,
    platform: { ...host, fetch },
  });
  scene.closers.unshift(() => gateway.close());
  const player = scene.link.host();
  const get = (path: string | URL, init: RequestInit = {}) => player.fetch(new URL(path, gateway.url), init);
  const answer = async (path: string, init?: RequestInit) => {
    const response = await get(path, init);
    return [response.status, await response.json()];
  };
  const names = async () => (await answer('titles'))[1].titles.map(({ name }: { name: string }) => name);
  /** Reads a playlist and then its segments, each at its address relative to the playlist. */
  const hashes = async (path: string, init?: RequestInit) => {
    const url = new URL(path, gateway.url);
    const found: string[] = [];
    for (const name of (await (await get(url, init)).text()).match(/^segment.*/gm) ?? [])
      found.push(sha256(new Uint8Array(await (await get(new URL(name, url), init)).arrayBuffer())));
    return found;
  };
  return { gateway, get, answer, names, hashes, delays };
}
