import { defineQueuedProtocol } from '@rondocast/queues';
import { fullStreams, PLAIN_VIEWER } from './full-streams.js';

/** A stream for each viewer: what every other protocol saves against. */
export const unicast = defineQueuedProtocol<Record<never, never>>({
  name: 'unicast',
  summary: 'One stream for each viewer',
  sharesNothing: true,
  options: {},
  design: ({ video, requestRate }) => ({
    options: {},
    alone: true,
    viewer: PLAIN_VIEWER,
    describe: () => ({ meanChannels: requestRate === undefined ? undefined : requestRate * video.length }),
    createStarter: (output) => fullStreams(output, video.length),
  }),
});
