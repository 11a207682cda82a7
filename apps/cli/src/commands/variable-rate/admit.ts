import type { AdmissionResult, PlacementRule } from '@rondocast/admission';
import { formatBitRate, formatDuration, requiredWait } from '@rondocast/model';
import { percent } from '@rondocast/presentation/numbers';
import { Option } from 'commander';
import type { Register } from '../../context.js';
import { addDemandFlags } from '../../flags/demand.js';
import { examples } from '../../flags/examples.js';
import { bitRate, duration, number, positive } from '../../flags/values.js';
import { addReadFlags, chooseVideos, type ReadFlags, VIDEO_ARGUMENT } from '../../flags/video.js';
import { addOutputFlags, type OutputFlags, present } from '../../output/present.js';
import { notify } from '../../output/print.js';
import { fields, table } from '@rondocast/presentation/text/table';
import { catalogDemand, type CatalogDemandFlags } from './admit-demand.js';
import { addEnvelopeFlags, type EnvelopeFlags } from './envelope-flags.js';

interface Flags extends EnvelopeFlags, ReadFlags, CatalogDemandFlags, OutputFlags {
  link: number;
  lead?: number;
  rule: PlacementRule;
  batching: boolean;
}

export const admit: Register = (program) => {
  const command = program
    .command('admit')
    .description('admit requests to a link by the envelopes of their videos')
    .argument('[videos...]', `most popular first; each is ${VIDEO_ARGUMENT}`)
    .addHelpText(
      'after',
      examples(
        'rondo admit a.mp4 b.mp4 c.mp4 --link 155Mb/s --steps 100 --wait 80s --rate 6/min',
        'rondo admit a.mp4 b.mp4 --link 50Mb/s --steps 20 --wait 2min --requests log.csv',
      ),
    )
    .optionsGroup('Link:')
    .requiredOption('--link <rate>', 'its capacity, such as 155Mb/s', positive(bitRate))
    .option('--wait <duration>', 'longest wait before a stream starts (default: 60s)', duration)
    .option(
      '--lead <duration>',
      'the part of the wait that the decision itself may take (default: 0)',
      duration,
    )
    .addOption(
      new Option('--rule <rule>', 'how a start is chosen')
        .choices(['least-spread', 'least-peak'])
        .default('least-spread'),
    )
    .option('--no-batching', 'give each request a stream of its own');
  addDemandFlags(addReadFlags(addEnvelopeFlags(command))).addOption(
    new Option('--skew <skew>', "of Zipf's law over the videos; 1 makes them equal (default: 0.271)")
      .argParser(number)
      .conflicts('requests'),
  );
  for (const flag of command.options)
    if (flag.long === '--for') flag.description = 'how long they go on (default: 24h)';
  addOutputFlags(command, { csv: true, charts: true });

  command.action(async (paths: string[], flags: Flags) => {
    const { envelopeOf, Link, simulateAdmission } = await import('@rondocast/admission');
    const chosen = await chooseVideos(paths, flags);
    const videos = chosen.map(({ video }) => video);
    const wait = requiredWait({ limits: flags, notify });
    const { demand, label } = await catalogDemand(paths, videos, flags);
    if (demand.realViewers)
      notify('admit reserves whole videos, so each viewing of the log counts as a whole one.');
    const titles = videos.map((video) => envelopeOf(video, flags));
    const { link: bitsPerSecond, lead, rule, batching } = flags;
    const result = simulateAdmission(titles, demand, { bitsPerSecond, wait, lead, rule, batching });
    const { requests, rejected, batched, streams } = result;
    notify(
      ...result.unfit.map(
        ({ video, reason }) => `Every request for ${paths.at(video) ?? 'the film'} is refused: ${reason}.`,
      ),
    );
    await present(flags, {
      json: result,
      rows: () => streams,
      async charts() {
        const { reservationChart } = await import('@rondocast/presentation/charts/reservations');
        return [reservationChart(new Link(titles, { bitsPerSecond, wait }), streams, bitsPerSecond)];
      },
      text: () => [
        ...fields({
          Videos: chosen.length === 1 ? chosen[0].label : String(chosen.length),
          Demand: label,
          Requests: String(requests),
          Refused: `${rejected} (${percent(rejected / (requests || 1))})`,
          Streams: `${streams.length}; requests that joined one: ${batched}`,
          'Mean wait': formatDuration(result.meanWait),
          Reserved: `${percent(result.utilisation)} of ${formatBitRate(bitsPerSecond)}, at most ${formatBitRate(result.peakBitsPerSecond)}`,
        }),
        ...(paths.length > 1 ? ['', ...refusalTable(paths, result)] : []),
      ],
    });
  });
};

function refusalTable(paths: readonly string[], { titles }: AdmissionResult): string[] {
  return table(
    [
      { header: 'Video', align: 'left', cell: ({ path }) => path },
      { header: 'Requests', cell: ({ requests }) => String(requests) },
      { header: 'Refused', cell: ({ rejected }) => String(rejected) },
      { header: 'Share', cell: ({ requests, rejected }) => percent(rejected / (requests || 1)) },
    ],
    titles.map((counts, video) => ({ ...counts, path: paths[video] })),
  );
}
