import { formatDuration } from '@rondocast/model';
import { compact } from '@rondocast/presentation/labels';
import { counted } from '@rondocast/presentation/numbers';
import { describeJumps } from '@rondocast/presentation/text/simulation';
import type { Verdict } from '@rondocast/verifier';
import type { Register } from '../context.js';
import { examples } from '../flags/examples.js';
import { addLimitAndLinkFlags, type LimitFlags, limitsAndLinkOf } from '../flags/limits.js';
import { addOutputFlags, type OutputFlags, present } from '../output/present.js';
import { fields } from '@rondocast/presentation/text/table';

const MOST_FAULTS = 20;

function describeServed({ viewers, rejected }: Verdict): string {
  if (rejected === 0) return 'every viewer has all that it plays in time';
  if (rejected === viewers) return `no fault, but nobody was served: ${rejected} refused`;
  return `${viewers - rejected} served in time, and ${rejected} refused`;
}

function verdictText(verdict: Verdict): string[] {
  const { faults, viewers, rejected, minSpeed, maxSpeed } = verdict;
  const more = faults.length > MOST_FAULTS ? ', the first of which are above. --json lists all' : '';
  return [
    ...faults.slice(0, MOST_FAULTS).map(({ message }) => message),
    ...fields({
      Verdict: verdict.ok ? `ok: ${describeServed(verdict)}` : `${counted(faults.length, 'fault')}${more}`,
      Viewers: `${viewers}${rejected > 0 ? `, of whom ${rejected} were refused` : ''}`,
      Jumps: describeJumps(verdict),
      'Play speed': minSpeed < maxSpeed ? `${compact(minSpeed)} to ${compact(maxSpeed)} times normal` : '',
      Server: `${counted(verdict.peakChannels, 'stream')} at peak`,
      'A viewer': `waits up to ${formatDuration(verdict.maxWait)}, receives up to ${counted(verdict.maxClientChannels, 'stream')} and buffers up to ${formatDuration(verdict.maxClientBuffer)}`,
    }),
  ];
}

export const verify: Register = (program) => {
  const command = program
    .command('verify')
    .description('check a schedule file from any tool; exits 1 on a fault')
    .argument('<file>', 'a schedule file; - is standard input')
    .addHelpText(
      'after',
      examples('rondo verify schedule.json', 'rondo verify schedule.json --client-channels 2 --wait 30s'),
    );
  addOutputFlags(addLimitAndLinkFlags(command)).action(
    async (file: string, flags: LimitFlags & OutputFlags) => {
      const [{ readJsonFile }, { parseSchedule, verifySchedule }] = await Promise.all([
        import('@rondocast/text/node'),
        import('@rondocast/verifier'),
      ]);
      const verdict = verifySchedule(parseSchedule(await readJsonFile(file), file), limitsAndLinkOf(flags));
      await present(flags, { json: verdict, text: () => verdictText(verdict) });
      if (!verdict.ok) process.exitCode = 1;
    },
  );
};
