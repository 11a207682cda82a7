/**
 * What a Rondocast server and its gateways share: their messages, the format of their packets, and their sockets.
 * The messages alone are in `@rondocast/wire/messages`, which also runs in a browser.
 *
 * A dashboard needs only the type of `GET /status`:
 *
 * ```ts
 * import type { ServerStatus } from '@rondocast/wire';
 *
 * const { total } = (await (await fetch('http://127.0.0.1:4750/status')).json()) as ServerStatus;
 * console.log(total.viewers, total.channelsInUse, total.unicastBytes / (total.multicastBytes + total.repairBytes));
 * ```
 *
 * The route takes the server's bearer token if it has one, and allows pages that are served from localhost.
 *
 * @packageDocumentation
 */
export { type Range, RangeSet } from '@rondocast/core';
export {
  type Announcement,
  formatOneWayUrl,
  openAnnouncement,
  parseOneWayUrl,
  sealAnnouncement,
} from './announcement.js';
export { CIPHER_BYTES, Decrypter, Encrypter, isEncrypted, parseKey } from './cipher.js';
export * from './messages/index.js';
export { httpUrl, localOrigin } from './network/http.js';
export { interfaceAddress } from './network/interfaces.js';
export { EXTENSION_BYTES, offsetExtension, offsetOf } from './offset-extension.js';
export type {
  Clock,
  Destination,
  HttpHandler,
  Listener,
  Log,
  LogEntry,
  Membership,
  Outlet,
  Platform,
  TlsIdentity,
} from './platform.js';
export { defaultCacheFolder, messageOf, systemPlatform } from './system.js';
