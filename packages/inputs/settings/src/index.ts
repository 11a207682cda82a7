/**
 * Reads the small JSON and YAML files that people write by hand, with errors that name the line.
 *
 * This package is internal to Rondocast. To run a sweep or plan a list of titles, start with
 * `@rondocast/experiments` or `@rondocast/planner`.
 *
 * ```ts
 * import { option } from '@rondocast/model';
 * import { parseSettings } from '@rondocast/settings';
 *
 * const { wait } = parseSettings('wait: 2min', 'sweep.yaml').fields(['wait']);
 * wait?.read(option.duration('')); // 120
 * ```
 *
 * @packageDocumentation
 */
export { Entry } from './entry.js';
export { parseSettings } from './parse-settings.js';
export { readLimits, VALUES } from './values.js';
