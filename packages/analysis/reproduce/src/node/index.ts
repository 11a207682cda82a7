/**
 * Folders of traces on Node.
 *
 * @packageDocumentation
 */
export { readTraceFolder, type TraceFolder } from './read-trace-folder.js';
