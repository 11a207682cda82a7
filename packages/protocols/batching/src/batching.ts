import { option, requiredWait, type Setting, UnfitError } from '@rondocast/model';
import { defineQueuedProtocol, queueOption, type QueuePolicy } from '@rondocast/queues';
import { fullStreams, PLAIN_VIEWER } from './full-streams.js';

/** The options of {@link batching}. */
export interface BatchingOptions {
  /**
   * Seconds for which the first request of a batch is held. Default: the wait, or 0 under a cap with no wait.
   */
  readonly batch: number;
  /** Which title gets a free channel under a cap. Default `fcfs`. */
  readonly queue: QueuePolicy;
}

function chooseBatch(setting: Setting): number {
  const { wait, maxChannels } = setting.limits;
  // The classic form: batches gather by themselves while every channel is busy.
  if (wait === undefined && maxChannels !== undefined) return 0;
  if (wait === 0) throw new UnfitError('requests must wait to form a batch, so it cannot start instantly');
  return requiredWait(setting);
}

/** Requests that wait together share one full stream. */
export const batching = defineQueuedProtocol<BatchingOptions>({
  name: 'batching',
  summary: 'Requests that wait together share one full stream',
  source: 'Dan, Sitaram and Shahabuddin, "Scheduling Policies for an On-Demand Video Server with Batching"',
  options: {
    batch: option.duration('how long a request is held for others to join it; by default the wait'),
    queue: queueOption,
  },
  design(setting, { batch = chooseBatch(setting), queue = 'fcfs' }) {
    const { video, requestRate, limits } = setting;
    const known = requestRate !== undefined && limits.maxChannels === undefined;
    return {
      options: { batch, queue },
      gather: batch,
      viewer: PLAIN_VIEWER,
      describe: () => ({ batch, meanChannels: known ? video.length / (batch + 1 / requestRate) : undefined }),
      createStarter: (output) => fullStreams(output, video.length),
    };
  },
});
