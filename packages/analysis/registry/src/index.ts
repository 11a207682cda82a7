/**
 * The one list of built-in protocols.
 *
 * ```ts
 * import { findProtocol, protocols } from '@rondocast/registry';
 *
 * protocols.map(({ name }) => name);
 * findProtocol('cbhd').summary;
 * ```
 *
 * @packageDocumentation
 */
export { protocols } from './built-in.js';
export { findProtocol } from './find-protocol.js';
export { withPlugin } from './with-plugin.js';
