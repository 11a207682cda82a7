import { InputError, parseNumber } from '@rondocast/model';
import type { Habits } from '@rondocast/workload';
import { Option } from 'commander';
import type { Register } from '../../context.js';
import { habitsOption } from '../../flags/demand.js';
import { examples } from '../../flags/examples.js';
import { bufferSeconds, type LimitFlags } from '../../flags/limits.js';
import {
  bitRate,
  buffer,
  count,
  duration,
  flagValue,
  number,
  positive,
  requestRate,
} from '../../flags/values.js';
import { addOutputFlags, type OutputFlags, present } from '../../output/present.js';
import { notify } from '../../output/print.js';
import { withProgress } from '../../output/progress.js';
import { checkOutputFile } from './output-file.js';

interface Flags extends Omit<LimitFlags, 'maxChannels'>, OutputFlags {
  link?: number;
  reserve?: number;
  capacity?: boolean;
  habits?: Habits;
  timeWatched?: boolean;
  rate?: number;
  requests?: string;
  for?: number;
  seed: number;
  length?: number;
  bitrate?: number;
  skipBadRows?: boolean;
  only?: string;
  output?: string;
  all?: boolean;
}

const share = flagValue((text) => {
  const value = text.endsWith('%') ? parseNumber(text.slice(0, -1)) / 100 : parseNumber(text);
  if (value >= 1) throw new InputError('must be under 100%, such as 25% or 0.25');
  return value;
});

const TIMELINE_STEPS = 240;

export const catalog: Register = (program, context) => {
  const command = program
    .command('catalog')
    .description('choose a protocol for each of many titles, and check them together on one link')
    .argument('<file>', 'the titles, as JSON, YAML or CSV; - is standard input')
    .addHelpText(
      'after',
      examples(
        'rondo catalog titles.csv --rate 300/h --link 200Mb/s --output plan.json',
        'rondo catalog titles.yaml --requests access.log --wait 30s --client-channels 2',
        'rondo catalog titles.csv --link 200Mb/s --wait 10s --habits typical --capacity',
      ),
    )
    .optionsGroup('Limits:')
    .option(
      '--link <rate>',
      'what all titles share; without --wait, finds the shortest wait',
      positive(bitRate),
    )
    .addOption(
      new Option(
        '--capacity',
        'find how many requests the link carries with 1% refused, and how many by plain HTTP',
      ).conflicts(['output', 'plot', 'report']),
    )
    .option('--reserve <share>', 'of the link, for headers, parity and repair (default: 25%)', share)
    .option('--wait <duration>', 'longest wait before play starts; finds the least bandwidth', duration)
    .option('--client-channels <n>', 'most streams that a viewer can receive at once', positive(number))
    .option('--client-buffer <amount>', 'most video that a viewer can hold, such as 15min or 500MB', buffer)
    .option('--only <names>', 'choose among just these protocols, separated by commas')
    .optionsGroup('Demand:')
    .option('--rate <rate>', 'requests for all titles together in the busy hours', positive(requestRate))
    .addOption(new Option('--requests <file>', 'a request log instead').conflicts('rate'))
    .option('--for <duration>', 'how much of it to simulate (default: about a day)', positive(duration))
    .option('--seed <n>', 'the same seed gives the same requests', count, 1)
    .addOption(habitsOption())
    .option('--time-watched', 'in an access log, a viewer leaves when its fetches of segments end')
    .optionsGroup('Titles:')
    .option('--length <duration>', 'for titles with no file and no length', positive(duration))
    .option(
      '--bitrate <rate>',
      'for titles with a length and no bit rate (default: 4Mb/s)',
      positive(bitRate),
    )
    .option('--skip-bad-rows', 'skip and count damaged rows of a table or log');
  addOutputFlags(command, { csv: true, charts: true })
    .option('--output <file.json>', 'save the plan, for "rondo serve"')
    .option('--all', 'a row for every title');

  command.action(async (file: string, flags: Flags) => {
    await checkOutputFile(flags.output, file);
    const [{ findCapacity, planCatalog }, { readTitlesFile, writeCatalogFile }, { findProtocol }, output] =
      await Promise.all([
        import('@rondocast/planner'),
        import('@rondocast/planner/node'),
        import('@rondocast/registry'),
        import('@rondocast/presentation/text/catalog'),
      ]);
    const named = flags.only?.split(',').map((name) => findProtocol(name.trim(), context.protocols));
    const read = await readTitlesFile(file, {
      ...flags,
      // The search sets the rate, and needs only each title's share of it.
      requestRate: flags.rate ?? (flags.capacity && flags.requests === undefined ? 1 : undefined),
      bitsPerSecond: flags.bitrate,
    });
    notify(...read.notices);
    const limits = {
      wait: flags.wait ?? read.limits?.wait,
      clientChannels: flags.clientChannels ?? read.limits?.clientChannels,
      clientBuffer:
        bufferSeconds(
          flags.clientBuffer,
          read.titles.map(({ video }) => video),
        ) ?? read.limits?.clientBuffer,
    };
    const request = {
      ...read,
      limits,
      link: flags.link ?? read.link,
      reserve: flags.reserve,
      duration: flags.for,
      seed: flags.seed,
      habits: flags.habits,
      protocols: named ? [...new Set(named)] : context.protocols,
      timelineSteps: (flags.plot ?? flags.report) === undefined ? undefined : TIMELINE_STEPS,
    };
    if (flags.capacity) {
      const { link } = request;
      if (link === undefined) throw new InputError('--capacity needs --link');
      if (named && named.length > 1) throw new InputError('--capacity takes one protocol in --only');
      const found = await withProgress((onProgress) =>
        findCapacity({ ...request, link, protocol: named?.[0], onProgress }),
      );
      const { capacityText } = await import('@rondocast/presentation/text/capacity');
      notify(...found.notices);
      await present(flags, {
        json: found,
        rows: () => [{ ...found, result: undefined }],
        text: () => capacityText(found),
      });
      if (found.result.faults.length > 0 || found.requestsPerSecond === 0) process.exitCode = 1;
      return;
    }
    const plan = await withProgress((onProgress) => planCatalog({ ...request, onProgress }));

    notify(...plan.notices);
    if (flags.output !== undefined && plan.fits) await writeCatalogFile(flags.output, plan.catalog);
    await present(flags, {
      json: { ...plan, catalog: undefined, timeline: undefined },
      rows: () => plan.titles,
      text: () => output.catalogText(plan, flags.all),
      charts: async () => (await import('@rondocast/presentation/charts/catalog')).catalogCharts(plan),
    });
    if (flags.output !== undefined) notify(output.savedNotice(plan, flags.output));
    if (!plan.fits) process.exitCode = 1;
  });
};
