import { combinePlans, createPlan, createService } from '@rondocast/model';
import { writeAtomically } from '@rondocast/model/node';
import { describeLimits, describeProtocol } from '@rondocast/presentation/labels';
import { resultFields } from '@rondocast/presentation/text/simulation';
import { Option } from 'commander';
import type { Register } from '../context.js';
import { addDemandFlags } from '../flags/demand.js';
import { examples } from '../flags/examples.js';
import { chooseLibrary, type LibraryFlags } from '../flags/library.js';
import { addLimitAndLinkFlags, type LimitFlags, limitsAndLinkOf } from '../flags/limits.js';
import { addProtocolFlags, chooseProtocol } from '../flags/protocol.js';
import { actualVideosOf, addRunFlags, type RunFlags } from '../flags/run.js';
import { duration, positive } from '../flags/values.js';
import { addVideoFlags, chooseVideo, VIDEO_ARGUMENT, type VideoFlags } from '../flags/video.js';
import { addOutputFlags, type OutputFlags, present } from '../output/present.js';
import { notify } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { fields } from '@rondocast/presentation/text/table';

interface Flags extends VideoFlags, LibraryFlags, LimitFlags, RunFlags, OutputFlags {
  schedule?: string;
  transmissions?: string;
  timeline?: number;
}

export const simulate: Register = (program, context) => {
  const command = program
    .command('simulate')
    .description('run one protocol on some demand, verify its viewers and measure it')
    .argument('<protocol>', 'a name from "rondo protocols"')
    .argument('[video]', VIDEO_ARGUMENT)
    .addHelpText(
      'after',
      examples(
        'rondo simulate cbhd --length 2h --channels 7 --rate 100/h --for 200h',
        'rondo simulate patching film.mp4 --requests access.log --schedule out.json',
        'rondo simulate auto --length 90min --requests viewings.csv --each-title --link 100Mb/s --wait 10s',
      ),
    );
  addDemandFlags(addVideoFlags(command)).addOption(
    new Option(
      '--each-title',
      'each title of the log is a video of its own; a cap is for all together',
    ).conflicts('title'),
  );
  addRunFlags(addLimitAndLinkFlags(command));
  addOutputFlags(command, { csv: true, charts: true })
    .option('--schedule <file>', 'save the schedule, for "rondo verify" or another tool')
    .option('--transmissions <file>', 'save only what was sent, as CSV')
    .option(
      '--timeline <duration>',
      'add bandwidth over time, in steps of this length, to the JSON or CSV',
      positive(duration),
    );
  addProtocolFlags(command, context);

  command.action(async (name: string, path: string | undefined, flags: Flags) => {
    const { protocol, options } = chooseProtocol(name, flags, context);
    const { seed, verify, shortestSegment, timeline: timelineStep } = flags;
    const { video, label: Video } = await chooseVideo(path, flags);
    const { demand, label: Demand, names } = await chooseLibrary(flags, video, protocol.live);
    const actualVideos = actualVideosOf(flags, video, protocol.live ?? false);
    const limits = limitsAndLinkOf(flags, video);
    const { rates, realViewers } = demand;
    const titles = rates.map((requestRate) => ({
      video,
      options,
      shortestSegment,
      requestRate,
      realViewers,
    }));
    const service = flags.eachTitle
      ? createService(protocol, titles, limits)
      : combinePlans([createPlan(protocol, { ...titles[0], limits })]);
    const simulator = await import('@rondocast/simulator');
    const result = await withProgress((onProgress) =>
      simulator.simulate(service, demand, { seed, verify, actualVideos, timelineStep, onProgress }),
    );
    if (flags.schedule !== undefined) {
      const { scheduleText } = await import('@rondocast/verifier');
      await writeAtomically(
        flags.schedule,
        scheduleText(simulator.recordSchedule(service, demand, { actualVideos })),
      );
    }
    if (flags.transmissions !== undefined) {
      const { transmissionsCsv } = await import('@rondocast/presentation/transmissions-csv');
      const sent = simulator.transmissionsOf(service, demand, { actualVideos });
      await writeAtomically(flags.transmissions, transmissionsCsv(sent, names));
    }

    notify(...result.notices);
    const Protocol = describeProtocol(protocol.name, result.options);
    const lines = { Protocol, Video, Demand, Limits: describeLimits(limits), ...resultFields(result) };
    const faults = result.faults.map(({ message }) => message);
    await present(flags, {
      json: { ...result, titles: result.titles?.map((title, index) => ({ name: names[index], ...title })) },
      rows: () => result.timeline ?? [result],
      text: () => [...fields(lines), ...faults],
      summary: () => [{ fields: lines }, ...faults.map((text) => ({ text }))],
      async charts() {
        const { runTimelineChart, scheduleCharts } =
          await import('@rondocast/presentation/charts/simulation');
        return [
          await withProgress((onProgress) =>
            runTimelineChart(service, demand, result, { actualVideos, onProgress }),
          ),
          ...(names.length > 1 ? [] : scheduleCharts(service.plans[0], demand, notify, actualVideos)),
        ];
      },
    });
    if (result.faults.length > 0) process.exitCode = 1;
  });
};
