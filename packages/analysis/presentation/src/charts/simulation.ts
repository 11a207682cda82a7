import { bufferChart, type Chart, scheduleChart, timelineChart } from '@rondocast/charts';
import {
  type Arrival,
  type Demand,
  formatDuration,
  InputError,
  type Plan,
  type Service,
  type Video,
} from '@rondocast/model';
import { recordSchedule, type RunOptions, simulate, type SimulationResult } from '@rondocast/simulator';

const TIMELINE_STEPS = 200;
const MOST_VIEWERS = 24;

/**
 * Bandwidth over the whole run. If the result has no timeline, the run is repeated to get one. Asking the first run
 * for it would add stops to its clock, and could change the figures that are printed.
 */
export function runTimelineChart(
  service: Service,
  demand: Demand,
  result: SimulationResult,
  { actualVideos, onProgress }: Pick<RunOptions, 'actualVideos' | 'onProgress'> = {},
): Chart {
  const timelineStep =
    (demand.duration + (actualVideos?.[0] ?? service.plans[0].setting.video).length) / TIMELINE_STEPS;
  const { timeline = [] } = result.timeline
    ? result
    : simulate(service, demand, { actualVideos, timelineStep, verifyEffort: 1, onProgress });
  return timelineChart({ timeline, lowerBoundChannels: result.lowerBoundChannels });
}

/** The first requests that come within half the length of the video. More would blur the picture. */
function firstRequests({ arrivals }: Demand, length: number): Arrival[] {
  const first: Arrival[] = [];
  for (const arrival of arrivals) {
    if (first.length === MOST_VIEWERS || arrival.time > (first.at(0) ?? arrival).time + length / 2) break;
    first.push(arrival);
  }
  return first;
}

/** The schedule for the first few requests, with the last one's listens and buffer. */
export function scheduleCharts(
  plan: Plan,
  demand: Demand,
  notify: (notice: string) => void,
  actualVideos?: Video[],
): Chart[] {
  const arrivals = firstRequests(demand, plan.setting.video.length);
  const times = arrivals.map(({ time }) => time);
  if (times.length === 0) return [];
  try {
    const schedule = recordSchedule(
      plan,
      { ...demand, arrivals, duration: times[times.length - 1] },
      { actualVideos },
    );
    const viewer = times.length - 1;
    const end = (schedule.viewers[viewer].play ?? times[viewer]) + schedule.length;
    const span = [times[0] < schedule.length ? 0 : times[0], end] as const;
    const who = viewer === 0 ? 'The first request' : `The first ${times.length} requests`;
    const subtitle = `${who}, with none after, for a video of ${formatDuration(schedule.length)}`;
    const { segments } = plan.describe?.() ?? {};
    return [
      scheduleChart(schedule, { viewer, span, subtitle, segments }),
      bufferChart(schedule, { viewer, span }),
    ];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notify(`The schedule is not drawn: ${error.message}.`);
    return [];
  }
}
