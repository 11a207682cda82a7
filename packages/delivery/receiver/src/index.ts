/**
 * Receives a Rondocast multicast, and serves it to players as HLS or saves it.
 *
 * ```ts
 * import { saveTitle, startGateway } from '@rondocast/receiver';
 *
 * const gateway = await startGateway('http://127.0.0.1:4750');
 * console.log(`vlc ${gateway.url}/sample/index.m3u8`);
 *
 * const { stalls, repairBytes } = await saveTitle('http://127.0.0.1:4750', { title: 'sample', output: 'copy' });
 * ```
 *
 * Both take a list of addresses for several servers. For a one-way link, give the server's `rondo://` address,
 * and the `protocols` of `@rondocast/registry`.
 *
 * @packageDocumentation
 */
export { type Gateway, type GatewayOptions, startGateway } from './gateway.js';
export { type SaveOptions, saveTitle } from './save.js';
export type { ServersOptions } from './servers/servers.js';
export type { ReceiverOptions } from './settings.js';
export type { Summary } from './summary.js';
export { type StrmOptions, writeStrmFiles } from './strm.js';
export { diagnose } from './doctor/diagnose.js';
export type { Finding } from './doctor/finding.js';
