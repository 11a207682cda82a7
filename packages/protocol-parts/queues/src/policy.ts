import { option } from '@rondocast/model';
import type { TitleQueue } from './title-queue.js';

/** The values of the `queue` option. */
const POLICIES = ['fcfs', 'mql', 'mfq'] as const;

/** First come first served, maximum queue length, or maximum factored queue length. */
export type QueuePolicy = (typeof POLICIES)[number];

/** The `queue` option of a protocol that shares a pool. */
export const queueOption = option.choice(
  'which title gets a free channel under a cap; default fcfs',
  POLICIES,
);

/** Gives a function that picks the next of some waiting `queues`. Ties go to the oldest request. */
export function chooser(
  policy: QueuePolicy,
  queues: readonly TitleQueue[],
): (ready: Iterable<TitleQueue>) => TitleQueue {
  const ratesKnown = queues.every(({ title }) => (title.setting.requestRate ?? 0) > 0);
  const priority = ({ length, requested, title }: TitleQueue): number => {
    if (policy !== 'mfq') return policy === 'mql' ? length : 0;
    return length / Math.sqrt(ratesKnown ? (title.setting.requestRate ?? 0) : requested);
  };
  return (ready) =>
    [...ready].reduce((best, queue) =>
      (priority(queue) - priority(best) || best.oldest.time - queue.oldest.time) > 0 ? queue : best,
    );
}
