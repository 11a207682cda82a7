import type { LibraryReport } from '@rondocast/library';
import { formatDuration } from '@rondocast/model';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { print, printJson } from '../../output/print.js';
import { withProgress } from '../../output/progress.js';
import { addCacheFlags, type CacheFlags, cacheOptions } from './cache-flags.js';

interface Flags extends CacheFlags {
  prepare?: boolean;
  json?: boolean;
}

function printReport({ titles, unserved }: LibraryReport): void {
  for (const { name, length, notices } of titles) {
    print(
      length === null ? name : `${name} (${formatDuration(length)})`,
      ...notices.map((notice) => `  ${notice}`),
    );
  }
  for (const { path, cause, remedy } of unserved) print('', `Not served: ${path}: ${cause}.`, `  ${remedy}`);
  const noticed = titles.filter(({ notices }) => notices.length > 0).length;
  print(
    '',
    `${titles.length} title(s) can be served, ${noticed} of them with notices. ${unserved.length} file(s) cannot.`,
  );
}

export const check: Register = (program) => {
  const command = program
    .command('check')
    .description('say what of a film library can be served, and how to mend the rest')
    .argument('<path>', 'a folder of films, a film, or an HLS folder or playlist')
    .option('--prepare', 'read each film through, which finds damage and fills the cache')
    .option('--json', 'print one JSON object')
    .addHelpText('after', examples('rondo check films/', 'rondo check films/ --prepare'));
  addCacheFlags(command).action(async (path: string, flags: Flags) => {
    const { checkLibrary } = await import('@rondocast/library');
    const report = await withProgress((show) =>
      checkLibrary(path, {
        ...cacheOptions(flags),
        prepare: flags.prepare,
        onProgress: (done, total) => show(done / total),
      }),
    );
    if (flags.json) printJson(report);
    else printReport(report);
    if (report.unserved.length > 0 || report.titles.length === 0) process.exitCode = 1;
  });
};
