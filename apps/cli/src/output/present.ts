import type * as Charts from '@rondocast/charts';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { print, printJson } from './print.js';

export interface OutputFlags {
  json?: boolean;
  csv?: boolean;
  plot?: string;
  report?: string;
}

/** One result in each form that a command offers. */
export interface Presentation {
  readonly json: object;
  text(): string[];
  /** Flat records in the units of the JSON. Needed by commands that offer `--csv`. */
  rows?(): readonly object[];
  /** Needed by commands that offer `--plot` and `--report`. It is handed the charts package, and called only then. */
  charts?(library: typeof Charts): readonly Charts.Chart[] | Promise<readonly Charts.Chart[]>;
  /** What a report says above the charts. Default: the text, as it is printed. */
  summary?(): readonly Charts.ReportBlock[] | Promise<readonly Charts.ReportBlock[]>;
}

/** Insists on the file's extension, which also keeps a mistake such as `--plot film.mp4` from overwriting the film. */
const fileEnding =
  (pattern: RegExp, ending: string) =>
  (file: string): string => {
    if (!pattern.test(file)) throw new InvalidArgumentError(`It must end in ${ending}.`);
    return file;
  };

export function addOutputFlags(command: Command, { csv = false, charts = false } = {}): Command {
  command.optionsGroup('Output:').option('--json', 'one JSON object, in seconds, bits and bits a second');
  if (csv) command.addOption(new Option('--csv', 'the table as CSV, in the same units').conflicts('json'));
  if (!charts) return command;
  return command
    .option('--plot <file.svg>', 'also save the charts as a picture', fileEnding(/\.svg$/i, '.svg'))
    .option(
      '--report <file.html>',
      'also save the results and charts as one web page',
      fileEnding(/\.html?$/i, '.html'),
    );
}

/** Writes the files of `--plot` and `--report`. Only a command that does not call `present` needs this. */
export async function presentCharts(flags: OutputFlags, result: Omit<Presentation, 'json'>): Promise<void> {
  if (!result.charts || (flags.plot ?? flags.report) === undefined) return;
  await (await import('./save-charts.js')).saveCharts(flags, result);
}

export async function present(flags: OutputFlags, result: Presentation): Promise<void> {
  await presentCharts(flags, result);
  if (flags.json) return printJson(result.json);
  if (!flags.csv || !result.rows) return print(...result.text());
  const { recordsCsv } = await import('@rondocast/text');
  process.stdout.write(recordsCsv(result.rows()));
}
