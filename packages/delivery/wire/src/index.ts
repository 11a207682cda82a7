/**
 * What a Rondocast server and its gateways share: the manifest, the messages, and the map from media to bytes.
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
export {
  type Announcement,
  formatOneWayUrl,
  openAnnouncement,
  parseOneWayUrl,
  sealAnnouncement,
} from './announcement.js';
export { addressAfter, groupOf, GROUPS_PER_TITLE, trackGroup } from './groups.js';
export { httpUrl, localOrigin } from './http.js';
export { type FileOutline, Layout, type PartOf, type PlacedFile } from './layout.js';
export {
  CONTAINERS,
  type Manifest,
  type MediaFile,
  type Part,
  type Track,
  type Variant,
} from './manifest.js';
export {
  emptyReport,
  type Messages,
  parseMessage,
  REPAIR_LIMITS,
  type Report,
  type Session,
  type TitleSummary,
} from './messages.js';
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
} from './platform.js';
export { type Range, RangeSet } from '@rondocast/core';
export type { ServerStatus, TitleStatus, Traffic, Unserved } from './status.js';
export { defaultCacheFolder, messageOf, systemPlatform } from './system.js';
export { LEAD_SECONDS, MARGIN_SECONDS, OBJECT_SECONDS } from './timing.js';
export { interfaceAddress } from './udp.js';
export { HASHES_AT_ONCE, WANTS_LIMITS } from './wants.js';
