import { option, type Setting } from '@rondocast/model';
import { queueOption, type QueuePolicy } from '@rondocast/queues';

/** The options of every protocol here. */
export interface BatchOptions {
  /** Seconds for which a request is held so that others can join it. Default: the wait, or 0. */
  readonly batch: number;
  /** Which title gets a free channel under a cap. Default `fcfs`. */
  readonly queue: QueuePolicy;
}

export const batchOptions = {
  batch: option.duration('how long a request is held for others to join it; by default the wait, or 0'),
  queue: queueOption,
};

export function chooseBatch(
  { limits }: Setting,
  { batch, queue = 'fcfs' }: Partial<BatchOptions>,
): BatchOptions {
  const wait = limits.wait ?? Infinity;
  return { batch: batch ?? (wait < Infinity ? wait : 0), queue };
}

/**
 * How many seconds ahead of its own stream a viewer can listen. That takes a second channel and as much
 * buffer.
 */
export function reachOf({ limits }: Setting): number {
  return (limits.clientChannels ?? 2) < 2 ? 0 : (limits.clientBuffer ?? Infinity);
}

/** What a viewer needs to merge with streams up to `reach` seconds ahead. */
export function mergingViewer(reach: number): { clientChannels: number; clientBuffer: number } {
  return { clientChannels: reach > 0 ? 2 : 1, clientBuffer: reach };
}
