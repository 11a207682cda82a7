/**
 * Sends video on demand over UDP multicast and HTTP, by deadline or by the schedule of any Rondocast protocol.
 *
 * ```ts
 * import { cbhd } from '@rondocast/protocol-cbhd';
 * import { patching } from '@rondocast/protocol-patching';
 * import { openTitle, startServer } from '@rondocast/server';
 *
 * const server = await startServer({ interface: 'eth0', link: 100e6 });
 * // Each title has its own protocol, options and limits. They share the link.
 * server.add(await openTitle('films/metropolis.mp4'), { protocol: cbhd, limits: { wait: 30 } });
 * server.add(await openTitle('films/safety-drill'), { protocol: patching, options: { window: '2min' } });
 * console.log(`rondo watch ${server.url}`);
 * ```
 *
 * `server.status()` and `GET /status` give a `ServerStatus`, whose type is in `@rondocast/wire`.
 *
 * @packageDocumentation
 */
export {
  Library,
  type LiveOptions,
  type LiveTitle,
  openLiveTitle,
  type OpenOptions,
  openTitle,
  type Title,
} from '@rondocast/library';
export { sampleClip } from './sample.js';
export { type Server, startServer } from './server.js';
export type { ServerOptions } from './settings.js';
export type { Offer } from './titles/listing.js';
export type { Terms } from './titles/plan.js';
