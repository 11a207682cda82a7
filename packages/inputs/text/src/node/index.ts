/**
 * Text from files and standard input on Node. The path `-` is standard input.
 *
 * @packageDocumentation
 */
export { displayName, fileBytes, readJsonFile, readTextFile } from './files.js';
