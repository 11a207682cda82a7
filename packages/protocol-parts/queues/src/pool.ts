import { Heap } from '@rondocast/core';
import { type Scheduler, TIME_TOLERANCE } from '@rondocast/model';
import { chooser, type QueuePolicy } from './policy.js';
import { TitleQueue } from './title-queue.js';
import type { QueuedTitle, Stream } from './title.js';

/**
 * Serves titles from one pool of `channels`, which may be infinity. Whenever a channel is free, `policy` picks
 * a title, and all who wait for it share the new stream. With one title, a request's `title` is ignored.
 */
export function poolScheduler(
  titles: readonly QueuedTitle[],
  channels: number,
  policy: QueuePolicy,
): Scheduler {
  const queues = titles.map((title) => new TitleQueue(title));
  const choose = chooser(policy, queues);
  const running = new Heap<Stream>();
  const gathering = new Heap<TitleQueue>();
  const ready = new Set<TitleQueue>();
  /**
   * When each request is refused if it is still waiting. Entries of requests that were served are skipped
   * when they come up.
   */
  const deadlines = new Heap<{ queue: TitleQueue; viewer: number }>();

  const release = (time: number): void => {
    // The tolerance lets a stream that ends at this very time free its channel, however its end was rounded.
    while (running.leastKey <= time + TIME_TOLERANCE / 100) {
      const end = running.leastKey;
      const stream = running.pop();
      stream.reachEnd?.();
      if (stream.end > end) running.push(stream.end, stream);
    }
  };
  const dispatch = (time: number): void => {
    while (gathering.leastKey <= time) {
      const queue = gathering.pop();
      if (queue.length > 0) ready.add(queue);
    }
    while (ready.size > 0 && running.size + 1 <= channels) {
      const queue = choose(ready);
      const stream = queue.serve(time);
      running.push(stream.end, stream);
      if (queue.length === 0) ready.delete(queue);
    }
  };
  const refuse = (time: number): void => {
    while (deadlines.leastKey <= time) {
      const { queue, viewer } = deadlines.pop();
      if (queue.length === 0 || queue.oldest.viewer !== viewer) continue;
      queue.shift();
      queue.title.output.refuse(viewer, {
        reason: 'no channel came free in time',
        retryAt: running.leastKey,
      });
      if (queue.length === 0) ready.delete(queue);
    }
  };
  const nextEvent = (): number => Math.min(running.leastKey, gathering.leastKey, deadlines.leastKey);
  const advance = (until: number): void => {
    for (let time = nextEvent(); time <= until && time < Infinity; time = nextEvent()) {
      release(time);
      dispatch(time);
      refuse(time);
    }
  };

  return {
    request(request) {
      const { time, viewer } = request;
      advance(time);
      const queue = queues[queues.length > 1 ? request.title : 0];
      if (!queue.add(request)) return;
      const { gather = 0, setting } = queue.title;
      const { wait = Infinity } = setting.limits;
      if (queue.length === 1) gathering.push(time + Math.min(gather, wait), queue);
      if (wait < Infinity && channels < Infinity) deadlines.push(time + wait, { queue, viewer });
      advance(time);
    },
    advance,
  };
}
