import { scheduleChart } from '@rondocast/charts';
import { chartSvg } from '@rondocast/charts/node';
import { constantRateVideo, createPlan, demandAt, type Protocol } from '@rondocast/model';
import { recordSchedule } from '@rondocast/simulator';

const MINUTE = 60;
const REQUESTS = [0.5, 3.2, 5.1, 8.6, 9.4, 14.3, 21.7, 24.5].map((minutes) => minutes * MINUTE);

/** The protocol at work on one small case, the same for all of them, as SVG. */
export function pictureOf(protocol: Protocol): string {
  const plan = createPlan(protocol, {
    video: constantRateVideo(30 * MINUTE),
    limits: { wait: 2 * MINUTE },
    requestRate: 1 / (3 * MINUTE),
    // Shorter segments would be too small to see in the picture.
    shortestSegment: MINUTE / 2,
  });
  const schedule = recordSchedule(plan, demandAt(REQUESTS));
  const segments = plan.describe?.().segments;
  return chartSvg(
    scheduleChart(schedule, { title: protocol.name, viewer: 3, segments, span: [0, 42 * MINUTE] }),
  );
}
