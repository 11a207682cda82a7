import { ChannelPool, defineProtocol, type Listen, type Output } from '@rondocast/model';
import { poolScheduler, sendPrefix } from '@rondocast/queues';
import { AudienceTrend } from './audience-trend.js';
import { batchOptions, chooseBatch } from './common.js';
import { type Originals, Tapper } from './tapper.js';
import { streamsOption, tapLimits, TAPPING_SOURCE } from './tapping.js';

/** Full streams of an event that may still be going on. Until it ends, they are sent as its media comes to be. */
class LiveOriginals implements Originals {
  length: number;
  complete = false;
  readonly #output: Output;
  readonly #channels: ChannelPool;
  #open: { channel: number; start: number; position: number }[] = [];

  constructor(output: Output, channels: ChannelPool, forecast: number) {
    this.#output = output;
    this.#channels = channels;
    this.length = forecast;
  }

  start(time: number): Listen {
    if (this.complete) return sendPrefix(this.#output, this.#channels, time, this.length);
    const channel = this.#channels.acquire(time);
    this.#open.push({ channel, start: time, position: 0 });
    return { channel, start: time, end: Infinity };
  }

  /** The event is still going on at `time`. */
  advance(time: number): void {
    for (const stream of this.#open) if (stream.start + stream.position < time) this.#sendUpTo(stream, time);
  }

  end(time: number): void {
    for (const stream of this.#open) {
      this.#sendUpTo(stream, time);
      this.#channels.release(stream.channel, stream.start + time);
    }
    this.#open = [];
    this.length = time;
    this.complete = true;
  }

  #sendUpTo(stream: { channel: number; start: number; position: number }, to: number): void {
    const { channel, start, position: from } = stream;
    if (to > from) this.#output.send({ channel, start: start + from, end: start + to, from, to });
    stream.position = to;
  }
}

/** Stream tapping of a live event, whose first full stream is the live one. */
export const liveTapping = defineProtocol({
  name: 'live-tapping',
  summary: "Latecomers to a live event tap the live stream and each other's streams",
  source: TAPPING_SOURCE,
  live: true,
  options: { streams: streamsOption, batch: batchOptions.batch },
  design(setting, given) {
    const limits = tapLimits(setting, given.streams);
    const { batch } = chooseBatch(setting, given);
    const { reach, streams } = limits;
    return {
      options: { streams, batch },
      guarantees: {
        wait: batch,
        clientChannels: reach > 0 ? streams : 1,
        ...(reach < Infinity && { clientBuffer: reach }),
      },
      describe: () => ({ extraTaps: reach > 0 ? streams - 2 : 0 }),
      createScheduler(output) {
        const channels = new ChannelPool();
        const originals = new LiveOriginals(output, channels, setting.video.length);
        const tapper = new Tapper(output, channels, originals, limits, new AudienceTrend());
        tapper.startOriginal(0);
        const batches = poolScheduler(
          [{ setting, output, gather: batch, start: (time) => tapper.start(time) }],
          Infinity,
          'fcfs',
        );
        return {
          request: (request) => batches.request(request),
          advance(time) {
            batches.advance(time);
            originals.advance(time);
          },
          endEvent(time) {
            // Batches that were due during the event must not learn of its end.
            batches.advance(time);
            originals.end(time);
          },
        };
      },
    };
  },
});
