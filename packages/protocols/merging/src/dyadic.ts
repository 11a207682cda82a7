import { ChannelPool, type Listen, option, type Output } from '@rondocast/model';
import { defineQueuedProtocol, type Stream } from '@rondocast/queues';
import { type BatchOptions, batchOptions, chooseBatch, mergingViewer, reachOf } from './common.js';
import { GrowingStream } from './growing-stream.js';
import { shareEnd } from './share-end.js';

/** The options of {@link dyadic}. */
export interface DyadicOptions extends BatchOptions {
  /** The ratio by which each interval is cut, from 1.1 to 2. Default: the golden ratio. */
  readonly ratio: number;
  /**
   * Seconds for which a full stream takes merges, at most half the video. Default: what the viewer's buffer
   * allows.
   */
  readonly window: number;
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

function dyadicMerger(
  output: Output,
  length: number,
  ratio: number,
  window: number,
): (time: number) => Stream {
  const channels = new ChannelPool();
  /** From a full stream down to the newest, each with the time until which new streams merge into it. */
  const path: { stream: GrowingStream; closes: number }[] = [];
  return (time) => {
    while (path.length > 0 && (path[path.length - 1].closes <= time || path[path.length - 1].stream.stopped))
      path.pop();
    const parent = path.at(-1);
    const closes = parent ? shareEnd(parent.stream.start, parent.closes, ratio, time) : time + window;
    const stream = new GrowingStream(
      output,
      channels,
      length,
      time,
      parent ? 2 * time - parent.stream.start : time + length,
    );
    path.push({ stream, closes });

    // The viewer hears each stream on the path from when it is level with the one below until it has caught
    // the one above. It is level with a stream that began at s at the time 2 · time − s.
    const level = (depth: number): number => 2 * time - path[Math.min(depth, path.length - 1)].stream.start;
    const listens = path.map(({ stream: ancestor }, depth): Listen => {
      if (depth > 0) ancestor.neededUntil = level(depth - 1);
      return { channel: ancestor.channel, start: level(depth + 1), end: ancestor.neededUntil };
    });
    const reception = { play: time, listens };
    return {
      get end() {
        return stream.end;
      },
      admit: (viewer) => output.admit(viewer, reception),
      reachEnd: () => stream.reachEnd(),
    };
  };
}

/** Stream merging in which a stream's place in the tree follows from its start alone, so nobody is retuned. */
export const dyadic = defineQueuedProtocol<DyadicOptions>({
  name: 'dyadic',
  summary: 'Merges streams in a tree that is cut by the golden ratio; viewers use two channels',
  source: 'Coffman, Jelenković and Momčilović, "The Dyadic Stream Merging Algorithm"',
  options: {
    ratio: option.number('by which each interval is cut; default the golden ratio', { min: 1.1, max: 2 }),
    window: option.duration(
      'how long a full stream takes merges; at most half the video, by default what the buffer allows',
    ),
    ...batchOptions,
  },
  design(setting, given) {
    const { length } = setting.video;
    const { ratio = GOLDEN_RATIO } = given;
    const window = Math.min(given.window ?? reachOf(setting), length / 2);
    const options = { ratio, window, ...chooseBatch(setting, given) };
    return {
      options,
      gather: options.batch,
      viewer: mergingViewer(window),
      describe: () => ({ window, ratio }),
      createStarter: (output) => dyadicMerger(output, length, ratio, window),
    };
  },
});
