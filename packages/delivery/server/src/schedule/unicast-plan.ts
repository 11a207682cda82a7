import type { Title } from '@rondocast/library';
import { constantRateVideo, type Plan } from '@rondocast/model';

/**
 * For a gateway that knows only how to follow a schedule, and asks for a title that is sent by deadline. It is told
 * to play at once and to listen to a channel that stays silent, so it fetches everything by HTTP. Having a channel
 * of its own is what reserves a stream of the link for it.
 */
export function unicastPlan(plan: Plan, { layout }: Title): Plan {
  const video = constantRateVideo(layout.length, (8 * layout.bytes) / layout.length);
  return {
    ...plan,
    setting: { ...plan.setting, video },
    guarantees: { wait: 0 },
    createScheduler: (output) => ({
      request: ({ viewer, time }) =>
        output.admit(viewer, {
          play: time,
          listens: [{ channel: viewer, start: time, end: time + video.length }],
        }),
      advance: () => undefined,
    }),
  };
}
