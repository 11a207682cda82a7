/**
 * Finds films and HLS titles, and opens each as one run of bytes that a server can send.
 *
 * @packageDocumentation
 */
export { type LiveOptions, LiveTitle } from './live/live-title.js';
export { openLiveTitle } from './live/open.js';
export { cacheFolder } from './titles/cache.js';
export { Library, type TitleHost } from './titles/library.js';
export { type OpenOptions, openTitle } from './titles/open.js';
export type { Heading, Title } from './titles/title.js';
