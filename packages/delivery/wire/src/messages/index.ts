/**
 * The messages between a Rondocast server and its gateways, and the map from media to bytes. Unlike the rest of
 * `@rondocast/wire`, this needs nothing of Node, so it runs in a browser too.
 *
 * ```ts
 * import { Layout, parseMessage } from '@rondocast/wire/messages';
 *
 * const manifest = parseMessage('manifest', await (await fetch('http://127.0.0.1:4750/titles/sample')).json());
 * console.log(new Layout(manifest.parts).peakBitsPerSecond);
 * ```
 *
 * @packageDocumentation
 */
export { addressAfter, familyOf, groupOf, GROUPS_PER_TITLE, isSourceSpecific, trackGroup } from './groups.js';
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
  type TitleSummary,
} from './messages.js';
export { isSameSession, type Session } from './session.js';
export type { ServerStatus, TitleStatus, Traffic, Unserved } from './status.js';
export { LEAD_SECONDS, MARGIN_SECONDS, OBJECT_SECONDS } from './timing.js';
export { HASHES_AT_ONCE, WANTS_LIMITS } from './wants.js';
