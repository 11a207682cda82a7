/**
 * File handling that every Rondocast package shares on Node.
 *
 * @packageDocumentation
 */
export { fileError } from './file-error.js';
export { writeAtomically } from './write-atomically.js';
