import { formatRequestRate } from '@rondocast/model';
import { counted } from '@rondocast/presentation/numbers';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { count, positive } from '../../flags/values.js';
import { notify } from '../../output/print.js';
import { stopped, untilStopped } from '../delivery/service.js';

export const worker: Register = (program, { plugins }) => {
  program
    .command('worker')
    .description('run the jobs of "rondo sweep --redis" until stopped')
    .requiredOption('--redis <url>', 'the Redis that the sweep uses, such as redis://127.0.0.1:6379')
    .option('--jobs <n>', 'threads to run on (default: one for each core)', positive(count))
    .addHelpText('after', examples('rondo worker --redis redis://127.0.0.1:6379 --jobs 4'))
    .action(({ redis, jobs }: { redis: string; jobs?: number }) =>
      untilStopped(async (signal) => {
        const { startWorker } = await import('@rondocast/experiments-bullmq');
        const running = await startWorker({
          url: redis,
          threads: jobs,
          plugins,
          version: program.version(),
          onNotice: notify,
          onDone: ({ protocol, requestRate, seed }) =>
            notify(`Ran ${protocol} at ${formatRequestRate(requestRate)} with seed ${seed}.`),
        });
        notify(`Ready, with ${counted(running.threads, 'thread')}.`);
        await stopped(signal);
        notify(
          'Finishing the jobs in hand. A second signal stops at once, and other workers then take them.',
        );
        await running.close();
      }),
    );
};
