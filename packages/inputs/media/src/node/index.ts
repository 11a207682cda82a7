/**
 * Videos from files, folders and standard input on Node.
 *
 * @packageDocumentation
 */
export { readVideoFile } from './read-video-file.js';
