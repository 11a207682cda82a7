import { formatBits, formatDuration, InputError } from '@rondocast/model';
import type { GatewayOptions, SaveOptions, Summary } from '@rondocast/receiver';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { count, duration, positive, size } from '../../flags/values.js';
import { notify, print, printJson } from '../../output/print.js';
import { withProgress } from '../../output/progress.js';
import { fields } from '../../output/table.js';
import { addServiceFlags, logOf, type ServiceFlags, stopped, tokenFlag, untilStopped } from './service.js';

interface Flags extends ServiceFlags, GatewayOptions {
  title?: string;
  output?: string;
}

/** Past this many, the player page is the list. */
const LISTED_TITLES = 10;

function describe(summary: Summary, output: string): string[] {
  const { complete, wait, stalls, stallSeconds, packets, lostPackets, resumedBytes, from } = summary;
  const size = (bytes: number): string => formatBits(8 * bytes);
  return fields({
    Title: summary.title,
    'Saved in': complete ? output : undefined,
    'Starts at': from > 0 ? `${formatDuration(from)} into the event` : undefined,
    Wait: wait === null ? undefined : formatDuration(wait),
    Stalls: stalls > 0 ? `${stalls}, for ${formatDuration(stallSeconds)}` : '0',
    'By multicast': size(summary.multicastBytes),
    'By HTTP': size(summary.repairBytes),
    'Of that, to mend loss': summary.mendedBytes > 0 ? size(summary.mendedBytes) : undefined,
    'From the buffer': resumedBytes > 0 ? size(resumedBytes) : undefined,
    'Packets lost':
      packets > 0 ? `${((100 * lostPackets) / (packets + lostPackets)).toFixed(1)}%` : undefined,
  });
}

async function save(url: string, options: Flags & SaveOptions): Promise<void> {
  const { saveTitle } = await import('@rondocast/receiver');
  const summary = await withProgress((report) => {
    const onProgress = ({ heldBytes, bytes }: Summary): void => report(heldBytes / bytes);
    return saveTitle(url, options.logFormat === 'text' ? { ...options, onProgress } : options);
  });
  if (options.json) printJson(summary);
  else print(...describe(summary, options.output));
  if (summary.complete) return;
  notify('Stopped before the title was whole. Run the same command to go on.');
  process.exitCode = 1;
}

async function relay(url: string, options: Flags & { signal: AbortSignal }): Promise<void> {
  const { startGateway } = await import('@rondocast/receiver');
  const gateway = await startGateway(url, options);
  try {
    const { title } = options;
    const known = await gateway.titles();
    if (title !== undefined && !known.includes(title)) {
      throw new InputError(`there is no title "${title}" (the server has: ${known.join(', ') || 'none'})`);
    }
    const names = title === undefined ? known : [title];
    const playlists = names.map((name) => `${gateway.url}/${encodeURIComponent(name)}/index.m3u8`);
    const page = `${gateway.url}/${title === undefined ? '' : `?title=${encodeURIComponent(title)}`}`;
    if (options.json) printJson({ url: gateway.url, playlists });
    else {
      print('In a browser, open:', `  ${page}`, 'In VLC, ffplay or any other HLS player:');
      print(...playlists.slice(0, LISTED_TITLES).map((playlist) => `  ${playlist}`));
    }
    await stopped(options.signal);
  } finally {
    await gateway.close();
  }
}

export const watch: Register = (program, { protocols }) => {
  const command = program
    .command('watch')
    .description("receive a server's multicast, and feed it to any player or save it")
    .argument('<url>', 'as "rondo serve" printed it: http://, or rondo:// on a one-way link')
    .option('--title <name>', 'needed with --output if the server has several')
    .option('--output <folder>', 'save one title as an HLS folder, then exit')
    .option('--port <n>', 'for players; 0 takes any free one (default: 4751)', count)
    .option('--host <address>', 'listen for players here (default: 127.0.0.1)')
    .option('--interface <name>', 'where multicast arrives (default: the interface towards the server)')
    .addOption(tokenFlag("the server's bearer token"))
    .option('--margin <duration>', 'time kept in hand for late packets and repair (default: 2s)', duration)
    .option('--buffer <folder>', 'keep what is received here, across runs')
    .option(
      '--buffer-size <size>',
      'the most that the buffer holds of all titles (default: 10GB)',
      positive(size),
    )
    .addHelpText(
      'after',
      examples(
        'rondo watch http://127.0.0.1:4750',
        'rondo watch http://127.0.0.1:4750 --title film --output copy',
      ),
    );
  addServiceFlags(command, 'print the addresses, or the result of --output, as one JSON object');

  command.action((url: string, flags: Flags) =>
    untilStopped((signal) => {
      const options = { ...flags, protocols, signal, log: logOf(flags) };
      return flags.output === undefined
        ? relay(url, options)
        : save(url, { ...options, output: flags.output });
    }),
  );
};
