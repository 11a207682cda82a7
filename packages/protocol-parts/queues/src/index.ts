/**
 * Batch queues over a limited pool of channels, for protocols that start a stream when viewers ask.
 *
 * This is a building block for protocol authors. To use batching or patching, start with
 * `@rondocast/protocol-batching` or `@rondocast/protocol-patching`.
 *
 * ```ts
 * import { ChannelPool } from '@rondocast/model';
 * import { defineQueuedProtocol, fixedStream, queueOption, sendPrefix } from '@rondocast/queues';
 *
 * const wholeVideo = defineQueuedProtocol({
 *   name: 'whole-video',
 *   summary: 'One full stream for each batch',
 *   options: { queue: queueOption },
 *   design: ({ video }, options) => ({
 *     options,
 *     viewer: { clientChannels: 1, clientBuffer: 0 },
 *     createStarter(output) {
 *       const channels = new ChannelPool();
 *       return (time) => fixedStream(output, sendPrefix(output, channels, time, video.length));
 *     },
 *   }),
 * });
 * ```
 *
 * @packageDocumentation
 */
export { fixedStream, sendPrefix } from './fixed-stream.js';
export { queueOption, type QueuePolicy } from './policy.js';
export { poolScheduler } from './pool.js';
export { defineQueuedProtocol, type QueuedDesign, type QueuedProtocol } from './queued-protocol.js';
export type { QueuedTitle, Stream } from './title.js';
