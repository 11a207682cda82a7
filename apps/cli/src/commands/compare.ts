import { describeLimits } from '@rondocast/presentation/labels';
import { findProtocol } from '@rondocast/registry';
import type { Register } from '../context.js';
import { addDemandFlags, chooseDemand, type DemandFlags } from '../flags/demand.js';
import { examples } from '../flags/examples.js';
import { addLimitAndLinkFlags, type LimitFlags, limitsAndLinkOf } from '../flags/limits.js';
import { actualVideosOf, addRunFlags, type RunFlags } from '../flags/run.js';
import { addVideoFlags, chooseVideo, VIDEO_ARGUMENT, type VideoFlags } from '../flags/video.js';
import { addOutputFlags, type OutputFlags, present } from '../output/present.js';
import { notify } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { fields } from '@rondocast/presentation/text/table';

interface Flags extends VideoFlags, DemandFlags, LimitFlags, RunFlags, OutputFlags {
  all?: boolean;
  live?: boolean;
  only?: string;
}

export const compare: Register = (program, context) => {
  const command = program
    .command('compare')
    .description('rank every protocol that fits the limits, and recommend one')
    .argument('[video]', VIDEO_ARGUMENT)
    .addHelpText(
      'after',
      examples(
        'rondo compare film.mp4 --rate 200/h --wait 30s',
        'rondo compare --length 2h --wait 0 --client-channels 2',
        'rondo compare film.mp4 --requests access.log --title film --max-channels 6',
      ),
    );
  for (const add of [addVideoFlags, addDemandFlags, addLimitAndLinkFlags, addRunFlags]) add(command);
  command
    .option('--live', 'the video is a live event, so compare the live protocols')
    .option('--only <names>', 'just these protocols, separated by commas');
  addOutputFlags(command, { csv: true, charts: true }).option('--all', 'a row for every protocol');

  command.action(async (path: string | undefined, flags: Flags) => {
    const { live = false, seed, verify, shortestSegment } = flags;
    const named = flags.only?.split(',').map((name) => findProtocol(name.trim(), context.protocols));
    const { video, label: Video } = await chooseVideo(path, flags);
    const { demand, label: Demand } = await chooseDemand(flags, video, live);
    const actualVideos = actualVideosOf(flags, video, live);
    const request = {
      video,
      demand,
      limits: limitsAndLinkOf(flags, video),
      live,
      seed,
      verify,
      shortestSegment,
      actualVideos,
    };
    const [planner, { comparisonText }] = await Promise.all([
      import('@rondocast/planner'),
      import('@rondocast/presentation/text/comparison'),
    ]);
    const protocols = named ? [...new Set(named)] : context.protocols;
    const comparison = await withProgress((onProgress) =>
      planner.compare({ ...request, protocols, onProgress }),
    );

    notify(...comparison.notices);
    if (!live && named?.some((protocol) => protocol.live))
      notify('Live protocols are compared only with --live.');
    const head = { Video, Demand, Limits: describeLimits(comparison.limits) };
    const all = Boolean(flags.all ?? named);
    await present(flags, {
      json: { ...comparison, recommendation: planner.recommend(comparison).join(' ') },
      rows: () => comparison.results,
      text: () => [...fields(head), '', ...comparisonText(comparison, all)],
      async summary() {
        const { comparisonSummary } = await import('@rondocast/presentation/charts/comparison');
        return [{ fields: head }, ...comparisonSummary(comparison)];
      },
      async charts() {
        const { comparisonCharts } = await import('@rondocast/presentation/charts/comparison');
        return withProgress((onProgress) =>
          comparisonCharts({ ...request, protocols }, comparison, all, onProgress),
        );
      },
    });
    if (comparison.results.length === 0 || comparison.faulty.length > 0) process.exitCode = 1;
  });
};
