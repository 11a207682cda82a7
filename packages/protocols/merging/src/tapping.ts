import { ChannelPool, type Listen, option, type Setting } from '@rondocast/model';
import { defineQueuedProtocol, sendPrefix } from '@rondocast/queues';
import { type BatchOptions, batchOptions, chooseBatch, reachOf } from './common.js';
import { type TapLimits, Tapper } from './tapper.js';

/** The options of {@link tapping}. */
export interface TappingOptions extends BatchOptions {
  /** Streams that a viewer hears at once, its own included. Default: its limit on channels, or 4. */
  readonly streams: number;
}

export const TAPPING_SOURCE =
  'Carter and Long, "Improving Video-on-Demand Server Efficiency Through Stream Tapping"';

export const streamsOption = option.count(
  'streams that a viewer hears at once, over 2 for extra tapping; by default its limit, or 4',
);

/** With no limit, each extra tap cuts later streams finer, until a viewer has thousands of scraps to collect. */
const DEFAULT_STREAMS = 4;

export function tapLimits(setting: Setting, given?: number): TapLimits {
  const { clientChannels = Infinity } = setting.limits;
  const streams =
    given ?? (clientChannels < Infinity ? Math.max(1, Math.floor(clientChannels)) : DEFAULT_STREAMS);
  return { streams, reach: streams < 2 ? 0 : reachOf(setting) };
}

/** Stream tapping with extra tapping: patching in which a viewer also taps the patches of others. */
export const tapping = defineQueuedProtocol<TappingOptions>({
  name: 'tapping',
  summary: "Latecomers tap a full stream and each other's streams, and are sent only the rest",
  source: TAPPING_SOURCE,
  options: { streams: streamsOption, ...batchOptions },
  design(setting, given) {
    const { length } = setting.video;
    const limits = tapLimits(setting, given.streams);
    const options = { streams: limits.streams, ...chooseBatch(setting, given) };
    return {
      options,
      gather: options.batch,
      viewer: {
        clientChannels: limits.reach > 0 ? limits.streams : 1,
        clientBuffer: Math.min(limits.reach, length),
      },
      describe: () => ({ extraTaps: limits.reach > 0 ? limits.streams - 2 : 0 }),
      createStarter(output) {
        const channels = new ChannelPool();
        const start = (time: number): Listen => sendPrefix(output, channels, time, length);
        const tapper = new Tapper(output, channels, { length, complete: true, start }, limits);
        return (time) => tapper.start(time);
      },
    };
  },
});
