import type { Finding, ReceiverOptions } from '@rondocast/receiver';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { print, printJson } from '../../output/print.js';
import { caFlag, keyFlag, readPem, tokenFlag } from './service.js';

const LABELS: Record<Finding['check'], string> = {
  http: 'HTTP',
  token: 'Token',
  server: 'Server',
  multicast: 'Multicast',
  loss: 'Loss',
  mtu: 'MTU',
  buffers: 'Buffers',
};

function describe({ check, verdict, detail, remedy }: Finding): string[] {
  const head = `${LABELS[check].padEnd(11)}${(verdict === 'ok' ? verdict : verdict.toUpperCase()).padEnd(9)}`;
  const steps = remedy?.split(/(?<=\.) (?=[A-Z])/) ?? [];
  return [head + detail, ...steps.map((step) => ' '.repeat(head.length) + step)];
}

export const doctor: Register = (program) => {
  program
    .command('doctor')
    .description("check the way from a gateway's machine to a server, and say what to change")
    .argument('[url]', 'as "rondo serve" printed it', 'http://127.0.0.1:4750')
    .option('--interface <name>', 'where multicast arrives (default: the interface towards the server)')
    .addOption(tokenFlag("the server's bearer token"))
    .addOption(caFlag())
    .addOption(keyFlag('the key of an encrypted one-way link'))
    .option('--json', 'print one JSON object')
    .addHelpText('after', examples('rondo doctor http://10.0.0.5:4750'))
    .action(async (url: string, { json, ca, ...options }: ReceiverOptions & { json?: boolean }) => {
      const { diagnose } = await import('@rondocast/receiver');
      const findings = await diagnose(url, {
        ...options,
        ca: ca === undefined ? undefined : await readPem(ca),
      });
      const ok = findings.every(({ verdict }) => verdict !== 'failed');
      if (json) printJson({ ok, findings });
      else print(...findings.flatMap(describe));
      if (!ok) process.exitCode = 1;
    });
};
