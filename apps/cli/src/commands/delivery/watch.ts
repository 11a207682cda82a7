import { formatBits, formatDuration, InputError } from '@rondocast/model';
import type { Gateway, GatewayOptions, SaveOptions, Summary } from '@rondocast/receiver';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { count, duration, positive, size } from '../../flags/values.js';
import { notify, print, printJson } from '../../output/print.js';
import { withProgress } from '../../output/progress.js';
import { fields } from '@rondocast/presentation/text/table';
import {
  addServiceFlags,
  caFlag,
  keyFlag,
  logOf,
  readPem,
  type ServiceFlags,
  tokenFlag,
  untilStopped,
} from './service.js';
import { playerTokenFlag, serverTokens } from './tokens.js';

interface Options extends ServiceFlags, GatewayOptions {
  title?: string;
  output?: string;
}

interface Flags extends Omit<Options, 'token'> {
  token?: string[];
  allowOrigin?: string[];
}

/** Past this many, the player page is the list. */
const LISTED_TITLES = 10;

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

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

async function save(urls: string[], options: Options & SaveOptions): Promise<void> {
  const { saveTitle } = await import('@rondocast/receiver');
  const summary = await withProgress((report) => {
    const onProgress = ({ heldBytes, bytes }: Summary): void => report(heldBytes / bytes);
    return saveTitle(urls, options.logFormat === 'text' ? { ...options, onProgress } : options);
  });
  if (options.json) printJson(summary);
  else print(...describe(summary, options.output));
  if (summary.complete) return;
  notify('Stopped before the title was whole. Run the same command to go on.');
  process.exitCode = 1;
}

/** Throws `InputError` if there is no title `wanted`, unless a server that is away may have it. */
async function checkTitle(gateway: Gateway, wanted: string, hasSeveral: boolean): Promise<void> {
  if (hasSeveral && (await gateway.problems()).length > 0) return;
  const known = await gateway.titles();
  if (known.includes(wanted)) return;
  const owner = hasSeveral ? 'the servers have' : 'the server has';
  throw new InputError(`there is no title "${wanted}" (${owner}: ${known.join(', ') || 'none'})`);
}

function printAddresses(url: string, names: string[], { title, playerToken, json }: Options): void {
  const playlistsAt = (base: string): string[] =>
    names.map((name) => `${base}/${encodeURIComponent(name)}/index.m3u8`);
  if (json) return printJson({ url, playlists: playlistsAt(url) });
  const page = `${url}/${title === undefined ? '' : `?title=${encodeURIComponent(title)}`}`;
  // What is printed ends up in logs, so it never holds the token itself.
  const playlists = playlistsAt(playerToken === undefined ? url : `${url}/token/TOKEN`);
  print('In a browser, open:', `  ${page}`, 'In VLC, ffplay or any other HLS player:');
  print(...playlists.slice(0, LISTED_TITLES).map((playlist) => `  ${playlist}`));
  if (playerToken !== undefined) print('Put the player token in place of TOKEN. The page asks for it.');
}

async function relay(urls: string[], options: Options): Promise<void> {
  const { startGateway } = await import('@rondocast/receiver');
  const gateway = await startGateway(urls, { ...options, waitForServer: true });
  try {
    const { title } = options;
    const known = await gateway.ready();
    if (title !== undefined && !known.includes(title)) await checkTitle(gateway, title, urls.length > 1);
    printAddresses(gateway.url, title === undefined ? known : [title], options);
    await gateway.running;
  } finally {
    await gateway.close();
  }
}

export const watch: Register = (program, { protocols }) => {
  const command = program
    .command('watch')
    .description("receive a server's multicast, and feed it to any player or save it")
    .argument(
      '<url...>',
      'each server, as "rondo serve" printed it: http(s)://, or rondo:// on a one-way link',
    )
    .option('--title <name>', 'needed with --output if there are several')
    .option('--output <folder>', 'save one title as an HLS folder, then exit')
    .option('--port <n>', 'for players; 0 takes any free one (default: 4751)', count)
    .option('--host <address>', 'listen for players on this IPv4 or IPv6 address (default: 127.0.0.1)')
    .option('--interface <name>', 'where multicast arrives (default: the interface towards the server)')
    .addOption(tokenFlag("the servers' bearer token; or repeat it, once for each server").argParser(repeated))
    .addOption(caFlag())
    .addOption(keyFlag('the key of an encrypted one-way link'))
    .addOption(playerTokenFlag('players must show this token'))
    .option('--allow-origin <origin>', 'let web pages from here use the gateway; may be repeated', repeated)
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
        'rondo watch http://10.0.0.5:4750 http://10.0.0.6:4750 --host 10.0.1.2',
        'rondo watch http://127.0.0.1:4750 --title film --output copy',
      ),
    );
  addServiceFlags(command, 'print the addresses, or the result of --output, as one JSON object');

  command.action((urls: string[], { token = [], allowOrigin, ...flags }: Flags) =>
    untilStopped(async (signal) => {
      const ca = flags.ca === undefined ? undefined : await readPem(flags.ca);
      const given = command.getOptionValueSource('token') === 'cli' ? token : [];
      const tokens = serverTokens(urls.length, given, process.env);
      const options = {
        ...flags,
        ca,
        tokens,
        allowOrigins: allowOrigin,
        protocols,
        signal,
        log: logOf(flags),
      };
      return flags.output === undefined
        ? relay(urls, options)
        : save(urls, { ...options, output: flags.output });
    }),
  );
};
