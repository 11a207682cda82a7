import { InputError } from '@rondocast/model';
import type * as Reproduce from '@rondocast/reproduce';
import { Option } from 'commander';
import type { Register } from '../context.js';
import { examples } from '../flags/examples.js';
import { count } from '../flags/values.js';
import { addReadFlags, type ReadFlags } from '../flags/video.js';
import { addOutputFlags, type OutputFlags, present } from '../output/present.js';
import { notify } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { fields, table } from '@rondocast/presentation/text/table';

interface Flags extends OutputFlags, ReadFlags {
  quick?: boolean;
  traces?: string;
  seed: number;
  list?: boolean;
  markdown?: boolean;
}

export const reproduce: Register = (program) => {
  const command = program
    .command('reproduce')
    .description("rerun the papers' figures, and judge their claims")
    .argument(
      '[figure...]',
      'such as swab-8; or swab, cbhd, patching, alb, envelope, taf, llbe or thesis (default: all)',
    )
    .option('--quick', 'fewer points and shorter runs')
    .option('--traces <folder>', "frame-size traces for the thesis's figures (default: synthetic ones)")
    .option('--seed <n>', 'the same seed gives the same results', count, 1)
    .addOption(new Option('--list', 'only list the figures').conflicts(['plot', 'report']))
    .addHelpText(
      'after',
      examples(
        'rondo reproduce --quick --report papers.html',
        'rondo reproduce swab-8 --plot swab-8.svg',
        'rondo reproduce thesis --traces traces/ --csv',
      ),
    );
  addOutputFlags(addReadFlags(command), { csv: true, charts: true }).addOption(
    new Option('--markdown', 'the claims as a Markdown table').conflicts(['json', 'csv', 'list']),
  );

  command.action(async (names: string[], flags: Flags) => {
    const library = await import('@rondocast/reproduce');
    const figures = library.findFigures(names);
    if (flags.list) return listFigures(figures, flags);
    const traces = await readTraces(flags);
    const result = await withProgress((onProgress) =>
      library.reproduce({ figures: names, quick: flags.quick, seed: flags.seed, traces, onProgress }),
    );
    notify(...result.notices);
    const [columns, ...rows] = library.claimTable(result.claims);
    const head = describeRun(result);
    const linesOf = ({ name, chart }: Reproduce.Reproduction['figures'][number]): string[] => [
      chart.title,
      ...rows.filter(([figure]) => figure === name).flatMap(claimLines),
      '',
    ];
    await present(flags, {
      json: result,
      rows: () => result.claims,
      text: () =>
        flags.markdown
          ? [columns, columns.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
          : [...result.figures.flatMap(linesOf), ...fields(head)],
      summary: () => [{ fields: head }, { table: { columns, rows } }],
      charts: ({ figureChart }) => result.figures.map(({ chart }) => figureChart(chart)),
    });
  });
};

function listFigures(figures: readonly Reproduce.FigureName[], flags: Flags): Promise<void> {
  const columns = (['name', 'title'] as const).map((key) => ({
    header: key,
    align: 'left' as const,
    cell: (figure: Reproduce.FigureName): string => figure[key],
  }));
  return present(flags, { json: { figures }, rows: () => figures, text: () => table(columns, figures) });
}

async function readTraces({
  traces,
  frames,
  fps,
  unit,
  skipBadRows,
}: Flags): Promise<readonly Reproduce.Title[] | undefined> {
  const options = { frames, fps, unit, skipBadRows };
  if (traces === undefined) {
    if (Object.values(options).every((value) => value === undefined)) return undefined;
    throw new InputError('--frames, --fps, --unit and --skip-bad-rows go with --traces');
  }
  const { readTraceFolder } = await import('@rondocast/reproduce/node');
  const folder = await readTraceFolder(traces, options);
  notify(...folder.notices);
  return folder.traces;
}

/** Claims and rows of values are too long for columns, so each claim takes two lines. */
function claimLines([, claim, published, measured, basis, verdict, note]: string[]): string[] {
  return [
    `  ${verdict.padEnd(7)}  ${claim}`,
    `           published: ${published}; ours, by ${basis}: ${measured}`,
    ...(note ? [`           ${note}.`] : []),
  ];
}

function describeRun({
  claims,
  quick,
  seed,
  traces,
  verified,
}: Reproduce.Reproduction): Record<string, string | undefined> {
  const tally = (wanted: Reproduce.Verdict): string =>
    `${wanted} ${claims.filter(({ verdict }) => verdict === wanted).length}`;
  const given = claims.filter(({ byConstruction }) => byConstruction).length;
  return {
    Claims: (['holds', 'differs', 'no-data'] as const).map(tally).join(', '),
    'True by construction': given > 0 ? `${given} of them` : undefined,
    Run: `${quick ? 'quick' : 'full'}, seed ${seed}`,
    Traces:
      traces && (traces.synthetic ? `${traces.titles.length} synthetic films` : traces.titles.join(', ')),
    Verified: verified > 0 ? `${verified} viewers, no stall` : undefined,
  };
}
