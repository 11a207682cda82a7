import { formatDuration } from '@rondocast/model';
import type { Schedule } from '@rondocast/verifier';
import type { ScheduleOutput } from './follow-viewer.js';

const sentSeconds = ({ transmissions }: Schedule): number =>
  transmissions.reduce((sum, { from, to }) => sum + to - from, 0);

/** How much more the server sends because of `viewer`, in words. */
export function describeViewerCost({ schedule, without }: ScheduleOutput, viewer: number): string {
  if (!without) return `A broadcast sends the same whoever asks, so viewer ${viewer} adds nothing`;
  const added = sentSeconds(schedule) - sentSeconds(without);
  const last = viewer === schedule.viewers.length - 1;
  const context = last
    ? `for a video of ${formatDuration(schedule.length)}`
    : 'net of what later viewers share';
  if (Math.abs(added) < 1e-3) return `Viewer ${viewer} adds nothing to the total that the server sends`;
  return `With viewer ${viewer} the server sends ${formatDuration(Math.abs(added))} ${added > 0 ? 'more' : 'less'}, ${context}`;
}
