import type { Sweep, SweepResults } from '@rondocast/experiments';
import { InputError } from '@rondocast/model';
import { writeAtomically } from '@rondocast/model/node';
import { Option } from 'commander';
import type { Context, Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { count, positive } from '../../flags/values.js';
import { addOutputFlags, type OutputFlags, present } from '../../output/present.js';
import { notify } from '../../output/print.js';
import { withProgress } from '../../output/progress.js';
import { checkOutputFile } from './output-file.js';

interface Flags extends OutputFlags {
  habits?: Sweep['habits'];
  jobs?: number;
  redis?: string;
  journal?: string | false;
  output?: string;
}

export const sweep: Register = (program, context) => {
  const command = program
    .command('sweep')
    .description('run a grid of protocols, options, rates and seeds; run it again to resume')
    .argument('<file>', 'the grid as JSON or YAML, or saved results to show again; - is standard input')
    .addHelpText(
      'after',
      examples(
        'rondo sweep grid.yaml --output results.json',
        'rondo sweep grid.yaml --redis redis://127.0.0.1:6379 --csv',
        'rondo sweep results.json --plot results.svg',
      ),
    )
    .addHelpText(
      'after',
      '\nA grid:\n  { length: 2h, protocols: [auto, cbhd], rates: [1/h, 10/h, 100/h], wait: 1min, seeds: 5 }',
    )
    .optionsGroup('Run:')
    .addOption(
      new Option('--habits <habits>', "how viewers behave, in place of the grid's habits").choices([
        'whole',
        'typical',
      ]),
    )
    .option('--jobs <n>', 'threads to run on (default: one for each core)', positive(count))
    .addOption(new Option('--redis <url>', 'run on the workers of this Redis instead').conflicts('jobs'))
    .option('--journal <file>', 'where finished runs are kept until the end (default: <file>.journal)')
    .option('--no-journal', 'keep none, and so start from the beginning each time');
  addOutputFlags(command, { csv: true, charts: true }).option(
    '--output <file.json>',
    'also save the results',
  );

  command.action(async (file: string, flags: Flags) => {
    await checkOutputFile(flags.output, file);
    const [{ isResults, parseResults }, { displayName, readTextFile }] = await Promise.all([
      import('@rondocast/experiments'),
      import('@rondocast/text/node'),
    ]);
    const text = await readTextFile(file);
    if (isResults(text)) await show(parseResults(text, displayName(file)), flags);
    else
      await run(text, { path: file, name: displayName(file) }, flags, {
        ...context,
        version: program.version(),
      });
  });
};

async function run(
  text: string,
  file: { path: string; name: string },
  flags: Flags,
  { protocols, plugins, version }: Context & { version?: string },
): Promise<void> {
  const { Journal, parseSweep, runSweep, ThreadPool } = await import('@rondocast/experiments');
  const parsed = await parseSweep(text, { file: file.name, protocols, onNotice: notify });
  const grid = { ...parsed, habits: flags.habits ?? parsed.habits };
  const runner =
    flags.redis === undefined
      ? new ThreadPool({ threads: flags.jobs, plugins })
      : await (
          await import('@rondocast/experiments-bullmq')
        ).QueueRunner.connect({ url: flags.redis, onNotice: notify });
  let journal: InstanceType<typeof Journal> | undefined;
  try {
    const journalFile = flags.journal ?? (file.path !== '-' && `${file.path}.journal`);
    try {
      if (journalFile) journal = new Journal(journalFile);
    } catch (error) {
      if (!(error instanceof InputError) || flags.journal) throw error;
      notify(`This run cannot be resumed, since it has no journal. ${error.message}.`);
    }
    const results = await withProgress((report) => {
      const onProgress = (done: number, total: number): void =>
        report(done / total, `${done} of ${total} runs`);
      return runSweep(grid, { runner, journal, plugins, version, onProgress, onNotice: notify });
    });
    await show(results, flags);
    // The journal is the only other copy of the results, so it stays until they have all been written out.
    await new Promise((flushed) => process.stdout.write('', flushed));
    journal?.remove();
  } finally {
    // A sweep that fails before its first run has nothing to resume.
    if (journal?.isEmpty) journal.remove();
    journal?.close();
    await runner.close();
  }
}

async function show(results: SweepResults, flags: Flags): Promise<void> {
  const [{ flatRows, noticesOf }, { sweepText }] = await Promise.all([
    import('@rondocast/presentation/sweep-rows'),
    import('@rondocast/presentation/text/sweep'),
  ]);
  if (flags.output !== undefined)
    await writeAtomically(flags.output, `${JSON.stringify(results, undefined, 2)}\n`);
  notify(...noticesOf(results));
  await present(flags, {
    json: results,
    rows: () => flatRows(results),
    text: () => sweepText(results),
    charts: async () => (await import('@rondocast/presentation/charts/sweep')).sweepCharts(results),
  });
  const { rows } = results;
  if (rows.every((row) => 'unfit' in row) || rows.some((row) => 'faults' in row && row.faults.length > 0)) {
    process.exitCode = 1;
  }
}
