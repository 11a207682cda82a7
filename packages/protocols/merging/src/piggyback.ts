import { ChannelPool, option } from '@rondocast/model';
import { defineQueuedProtocol } from '@rondocast/queues';
import { type BatchOptions, batchOptions, chooseBatch } from './common.js';
import { PiggybackStream } from './piggyback-stream.js';
import { shareEnd } from './share-end.js';

/** The options of {@link piggyback}. */
export interface PiggybackOptions extends BatchOptions {
  /** The share by which play may be faster or slower, from 0.001 to 0.5. Default 0.025. */
  readonly alteration: number;
  /** The catch-up window in seconds. By default, and at most, the longest in which all streams still meet. */
  readonly window: number;
}

/** Equal-split piggybacking: viewers play slightly fast or slow until their streams meet. They need no buffer. */
export const piggyback = defineQueuedProtocol<PiggybackOptions>({
  name: 'piggyback',
  summary: 'Streams play slightly fast or slow until they meet; viewers need no buffer',
  source: 'Lau, Lui and Golubchik, "Merging Video Streams in a Multimedia Storage Server"',
  changesPlaySpeed: true,
  options: {
    alteration: option.number('share by which play may be faster or slower; default 0.025', {
      min: 0.001,
      max: 0.5,
    }),
    window: option.duration(
      'catch-up window; by default, and at most, the longest in which all streams still meet',
      { min: 0.001 },
    ),
    ...batchOptions,
  },
  design(setting, given) {
    const { length } = setting.video;
    const { clientChannels = Infinity, maxChannels = Infinity } = setting.limits;
    const { alteration = 0.025 } = given;
    const slow = 1 - alteration;
    // A link with no room for fast play can still merge, by slowing the stream ahead.
    const fast = Math.max(1, Math.min(1 + alteration, clientChannels, maxChannels));
    const window = Math.min(given.window ?? Infinity, (length * (fast - slow)) / (fast * slow));
    const options = { alteration, window, ...chooseBatch(setting, given) };
    return {
      options,
      gather: options.batch,
      viewer: { clientChannels: fast, clientBuffer: 0 },
      streamSpeed: fast,
      longestStream: length / slow,
      describe: () => ({ window, slow, fast }),
      createStarter(output) {
        const title = { output, channels: new ChannelPool(), length, slow, fast };
        const path: PiggybackStream[] = [];
        return (time) => {
          while (path.length > 0 && !path[path.length - 1].open) path.pop();
          const ahead = path.at(-1);
          const closes = ahead ? shareEnd(ahead.start, ahead.closes, 2, time) : time + window;
          const stream = new PiggybackStream(title, time, closes, ahead);
          path.push(stream);
          return stream;
        };
      },
    };
  },
});
