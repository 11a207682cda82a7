import { createPlan } from '@rondocast/model';
import { planText } from '@rondocast/presentation/text/plan';
import type { Register } from '../context.js';
import { examples } from '../flags/examples.js';
import { addLimitFlags, type LimitFlags, limitsOf } from '../flags/limits.js';
import { addProtocolFlags, chooseProtocol } from '../flags/protocol.js';
import { addSegmentFlag } from '../flags/run.js';
import { positive, requestRate } from '../flags/values.js';
import { addVideoFlags, chooseVideo, VIDEO_ARGUMENT, type VideoFlags } from '../flags/video.js';
import { addOutputFlags, type OutputFlags, present } from '../output/present.js';
import { notify } from '../output/print.js';

interface Flags extends VideoFlags, LimitFlags, OutputFlags {
  rate?: number;
  shortestSegment?: number;
}

export const plan: Register = (program, context) => {
  const command = program
    .command('plan')
    .description("show a protocol's plan for a video, with no simulation")
    .argument('<protocol>', 'a name from "rondo protocols"')
    .argument('[video]', VIDEO_ARGUMENT)
    .addHelpText(
      'after',
      examples(
        'rondo plan fpb --length 100min --channels 6',
        'rondo plan patching --length 90min --rate 72/h --client-buffer 15min',
        'rondo plan llbe film.mp4 --channels 7 --wait 16.5s',
      ),
    );
  addVideoFlags(command)
    .optionsGroup('Demand:')
    .option('--rate <rate>', 'expected requests, such as 15/min', positive(requestRate));
  addSegmentFlag(addLimitFlags(command));
  addProtocolFlags(addOutputFlags(command, { charts: true }), context);

  command.action(async (name: string, path: string | undefined, flags: Flags) => {
    const { protocol, options } = chooseProtocol(name, flags, context);
    const { video, label } = await chooseVideo(path, flags);
    const { rate: requestRate, shortestSegment } = flags;
    const made = createPlan(protocol, {
      video,
      limits: limitsOf(flags, video),
      options,
      requestRate,
      shortestSegment,
    });
    const description = made.describe?.() ?? {};
    notify(...made.notices);
    await present(flags, {
      json: { protocol: protocol.name, options: made.options, guarantees: made.guarantees, ...description },
      text: () => planText(made, description, label),
      async charts() {
        const [{ steadyDemand }, { scheduleCharts }] = await Promise.all([
          import('@rondocast/planner'),
          import('@rondocast/presentation/charts/simulation'),
        ]);
        // Without a rate, a handful of viewers shows the pattern best.
        const demand = steadyDemand(video, { rate: requestRate ?? 8 / video.length, live: protocol.live });
        return scheduleCharts(made, demand, notify);
      },
    });
  });
};
