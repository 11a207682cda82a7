/**
 * Finds films and HLS titles, and opens each as one run of bytes that a server can send. A film is not copied: its
 * segments are made from the original file as they are read.
 *
 * @packageDocumentation
 */
export { cacheFolder } from './cache/folder.js';
export { type CheckedTitle, checkLibrary, type CheckOptions, type LibraryReport } from './folders/check.js';
export type { TitleOffer } from './folders/entry.js';
export { Library, type TitleHost } from './folders/library.js';
export { type LiveOptions, LiveTitle } from './live/live-title.js';
export { openLiveTitle } from './live/open.js';
export { type OpenOptions, openTitle } from './titles/open.js';
export type { Heading, Title } from './titles/title.js';
