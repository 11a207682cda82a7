import { InputError, parseNumber } from '@rondocast/model';
import { Option } from 'commander';
import type { Register } from '../../context.js';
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
      ),
    )
    .optionsGroup('Limits:')
    .option(
      '--link <rate>',
      'what all titles share; without --wait, finds the shortest wait',
      positive(bitRate),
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
    const [{ planCatalog }, { readTitlesFile, writeCatalogFile }, { findProtocol }, output] =
      await Promise.all([
        import('@rondocast/planner'),
        import('@rondocast/planner/node'),
        import('@rondocast/registry'),
        import('./catalog-output.js'),
      ]);
    const named = flags.only?.split(',').map((name) => findProtocol(name.trim(), context.protocols));
    const read = await readTitlesFile(file, {
      ...flags,
      requestRate: flags.rate,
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
      protocols: named ? [...new Set(named)] : context.protocols,
      timelineSteps: (flags.plot ?? flags.report) === undefined ? undefined : TIMELINE_STEPS,
    };
    const plan = await withProgress((onProgress) => planCatalog({ ...request, onProgress }));

    notify(...plan.notices);
    if (flags.output !== undefined && plan.fits) await writeCatalogFile(flags.output, plan.catalog);
    await present(flags, {
      json: { ...plan, catalog: undefined, timeline: undefined },
      rows: () => plan.titles,
      text: () => output.catalogText(plan, flags.all),
      charts: (library) => output.catalogCharts(plan, library),
    });
    if (flags.output !== undefined) notify(output.savedNotice(plan, flags.output));
    if (!plan.fits) process.exitCode = 1;
  });
};
