import { ChannelPool, type Listen, type Output, TIME_TOLERANCE } from '@rondocast/model';
import { defineQueuedProtocol, type Stream } from '@rondocast/queues';
import { type BatchOptions, batchOptions, chooseBatch, mergingViewer, reachOf } from './common.js';
import { GrowingStream } from './growing-stream.js';

/** The viewers of one batch: what they have finished hearing, and the one or two streams that they hear now. */
interface Batch {
  readonly play: number;
  readonly viewers: number[];
  readonly heard: Listen[];
  hearing: Listen[];
}

/** A stream and everyone who has caught up with it. */
interface Group {
  readonly stream: GrowingStream;
  batches: Batch[];
  target?: Group;
  /** The start of the latest batch in the group, which is the furthest behind. */
  latest: number;
  /** How the older streams will run if this one never joins them. Dropped once it stops, to free the past. */
  older?: Forecast;
}

/** A list of the streams that a newcomer could still reach, newest first, each with the time it will stop. */
interface Forecast {
  readonly group: Group;
  readonly end: number;
  readonly next?: Forecast;
}

class Merger {
  readonly #channels = new ChannelPool();
  readonly #output: Output;
  readonly #length: number;
  readonly #reach: number;
  #forecast?: Forecast;

  constructor(output: Output, length: number, reach: number) {
    this.#output = output;
    this.#length = length;
    this.#reach = reach;
  }

  start(time: number): Stream {
    const older = this.#forecast;
    const target = this.#targetAmong(older, time);
    const stream = new GrowingStream(
      this.#output,
      this.#channels,
      this.#length,
      time,
      this.#endOf(time, time, target),
    );
    const batch: Batch = { play: time, viewers: [], heard: [], hearing: [] };
    const group: Group = { stream, batches: [batch], target, latest: time, older };
    this.#forecast = this.#forecastFrom(group, time);
    this.#tune(batch, group, time);
    const reception = { play: time, listens: batch.hearing };
    return {
      get end() {
        return stream.end;
      },
      admit: (viewer) => {
        batch.viewers.push(viewer);
        this.#output.admit(viewer, reception);
      },
      reachEnd: () => {
        stream.reachEnd();
        if (stream.stopped) this.#merge(group);
      },
    };
  }

  /** The newest stream that is still running when a viewer who started at `latest` can have caught it. */
  #targetAmong(forecast: Forecast | undefined, latest: number): Group | undefined {
    for (let link = forecast; link; link = link.next) {
      const { start } = link.group.stream;
      if (latest - start > this.#reach) return undefined;
      if (2 * latest - start < link.end - TIME_TOLERANCE / 10) return link.group;
    }
    return undefined;
  }

  #endOf(start: number, latest: number, target?: Group): number {
    return target ? 2 * latest - target.stream.start : start + this.#length;
  }

  /** Runs the merges forward from `group`, once it holds the viewer who started at `latest`. */
  #forecastFrom(group: Group, latest: number): Forecast {
    const target = this.#targetAmong(group.older, latest);
    return {
      group,
      end: this.#endOf(group.stream.start, latest, target),
      next: target && this.#forecastFrom(target, latest),
    };
  }

  /**
   * The group has caught its target, and joins it. The viewers who have just joined have buffered nothing of
   * any older stream, so the joint group chooses its target afresh.
   */
  #merge(caught: Group): void {
    const { target: group, batches, latest } = caught;
    Object.assign(caught, { older: undefined, target: undefined, batches: [] });
    if (!group) return;
    const target = this.#targetAmong(group.older, latest);
    const retuned = target === group.target ? batches : [...group.batches, ...batches];
    group.target = target;
    group.latest = latest;
    group.stream.neededUntil = this.#endOf(group.stream.start, latest, target);
    // Nothing can change for the viewers of a full stream that has no target.
    group.batches = target ? group.batches.concat(batches) : [];
    for (const batch of retuned) {
      this.#tune(batch, group, caught.stream.end);
      const reception = { play: batch.play, listens: [...batch.heard, ...batch.hearing] };
      for (const viewer of batch.viewers) this.#output.retune(viewer, reception);
    }
  }

  /** From `time` on, `batch` hears the group's stream and its target. Listens stay open until the last merge. */
  #tune(batch: Batch, { stream, target }: Group, time: number): void {
    const channels = target ? [stream.channel, target.stream.channel] : [stream.channel];
    const end = target ? Infinity : stream.neededUntil;
    for (const listen of batch.hearing) {
      if (!channels.includes(listen.channel)) batch.heard.push({ ...listen, end: time });
    }
    batch.hearing = channels.map((channel) => {
      const start = batch.hearing.find((listen) => listen.channel === channel)?.start ?? time;
      return { channel, start, end };
    });
  }
}

/** Earliest reachable merge target. It sends less than `dyadic`, at the price of retuning viewers. */
export const ermt = defineQueuedProtocol<BatchOptions>({
  name: 'ermt',
  summary: 'Each stream merges into the nearest one that it can still catch; viewers use two channels',
  source: 'Eager, Vernon and Zahorjan, "Optimal and Efficient Merging Schedules for Video-on-Demand Servers"',
  options: batchOptions,
  design(setting, given) {
    const { length } = setting.video;
    const reach = Math.min(reachOf(setting), length / 2);
    const options = chooseBatch(setting, given);
    return {
      options,
      gather: options.batch,
      viewer: mergingViewer(reach),
      describe: () => ({ window: reach }),
      createStarter(output) {
        const merger = new Merger(output, length, reach);
        return (time) => merger.start(time);
      },
    };
  },
});
