/**
 * The protocol for viewers who start anywhere, jump, pause and leave, and for a whole library on one link.
 *
 * ```ts
 * import { constantRateVideo, createService } from '@rondocast/model';
 * import { deadline } from '@rondocast/protocol-deadline';
 *
 * const titles = [5400, 7200].map((length) => ({ video: constantRateVideo(length) }));
 * const service = createService(deadline, titles, { wait: 10, link: 100e6 });
 * ```
 *
 * @packageDocumentation
 */
import type { Protocol } from '@rondocast/model';
import { deadline } from './deadline.js';

export type { DeadlineOptions } from './deadline.js';
export { deadline };

/** Every protocol in this package, for the registry or `--plugin`. */
export const protocols: readonly Protocol[] = [deadline];
