import { flagOf, type Protocol } from '@rondocast/model';
import type { Register } from '../context.js';
import { examples } from '../flags/examples.js';
import { addOutputFlags, type OutputFlags, present } from '../output/present.js';
import { type Column, table } from '@rondocast/presentation/text/table';

const COLUMNS: Column<Protocol>[] = [
  { header: 'Name', align: 'left', cell: ({ name }) => name },
  { header: 'For', align: 'left', cell: ({ live }) => (live ? 'live' : 'stored') },
  { header: 'Idea', align: 'left', cell: ({ summary }) => summary },
];

export const protocols: Register = (program, context) => {
  const command = program
    .command('protocols')
    .description('list the protocols')
    .addHelpText('after', examples('rondo protocols', 'rondo simulate swab --help'));
  addOutputFlags(command, { csv: true }).action(async (flags: OutputFlags) => {
    const listed = context.protocols.map(({ name, summary, live = false, source, options }) => ({
      name,
      summary,
      live,
      source,
      options: Object.entries(options).map(([key, option]) => ({
        name: key,
        flag: flagOf(key, option),
        ...option,
      })),
    }));
    await present(flags, {
      json: { protocols: listed },
      rows: () => listed,
      text: () => table(COLUMNS, context.protocols),
    });
  });
};
