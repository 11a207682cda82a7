import { formatBits, InputError } from '@rondocast/model';
import type { Server, ServerOptions } from '@rondocast/server';
import { type Command, Option } from 'commander';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { addLimitFlags, type LimitFlags, limitsOf } from '../../flags/limits.js';
import { addProtocolFlags, chooseProtocol } from '../../flags/protocol.js';
import { bitRate, count, duration, number, positive, requestRate } from '../../flags/values.js';
import { print, printJson } from '../../output/print.js';
import { addCacheFlags, type CacheFlags, cacheOptions } from './cache-flags.js';
import { loadTitles, type TitleFlags } from './load-titles.js';
import {
  addServiceFlags,
  keyFlag,
  logOf,
  readPem,
  type ServiceFlags,
  stopped,
  tokenFlag,
  untilStopped,
} from './service.js';

interface Flags
  extends
    ServiceFlags,
    CacheFlags,
    TitleFlags,
    LimitFlags,
    Omit<ServerOptions, 'fdtNamespace' | 'cache' | 'tls'> {
  tlsCert?: string;
  tlsKey?: string;
  protocol: string;
  rate?: number;
  fdtNamespace: keyof typeof NAMESPACES;
}

const NAMESPACES = {
  rfc6726: 'urn:ietf:params:xml:ns:fdt',
  '3gpp': 'urn:IETF:metadata:2005:FLUTE:FDT',
} as const;

const percent = (text: string): number => number(text.replace(/\s*%$/, '')) / 100;

function addServerFlags(command: Command): Command {
  command
    .optionsGroup('Network:')
    .option('--port <n>', 'for HTTP and for multicast; 0 takes any free one (default: 4750)', count)
    .option(
      '--interface <name>',
      'send on this interface, by name, or by IPv4 or IPv6 address (default: loopback)',
    )
    .option('--host <address>', "listen for HTTP here (default: the interface's address)")
    .option('--ttl <n>', '1 stays on the local network, and each 1 more passes a router (default: 1)', count)
    .option(
      '--group <address>',
      'the first of 65,536 multicast groups, such as 239.200.0.0; those in 232/8 are source-specific',
    )
    .option(
      '--tsi <n>',
      "the first title's FLUTE session number; later ones count up (default: random)",
      count,
    )
    .option('--link <rate>', 'a hard cap on all that is sent', positive(bitRate))
    .option('--no-one-way', 'keep a periodic title silent until a gateway asks for it')
    .option('--fec <percent>', 'parity to add (default: 10%)', percent)
    .option('--mtu <bytes>', 'the largest IP packet (default: 1500)', count)
    .addOption(
      new Option('--fdt-namespace <name>', "of FLUTE's file tables")
        .choices(Object.keys(NAMESPACES))
        .default('rfc6726'),
    )
    .optionsGroup('Safety:')
    .addOption(tokenFlag('require this bearer token'))
    .option('--tls-cert <file>', 'serve HTTPS with this certificate, in PEM')
    .option('--tls-key <file>', "the certificate's private key, in PEM")
    .option('--encrypt', 'encrypt multicast, under a key that gateways get with the token')
    .addOption(keyFlag('encrypt under these 64 hex digits, which one-way gateways are given by hand'))
    .option(
      '--repair-rate <rate>',
      'for what mends lost multicast (default: a tenth of --link, or 100Mb/s)',
      positive(bitRate),
    )
    .option(
      '--client-request-rate <rate>',
      'HTTP requests from one address (default: 2000/s)',
      positive(requestRate),
    )
    .option('--client-viewers <n>', 'titles open at one address (default: 1000)', positive(count))
    .optionsGroup('Files:')
    .option('--request-log <file>', 'append each start, jump and stop, for "rondo compare --requests"');
  return addCacheFlags(command);
}

async function tlsOf({ tlsCert, tlsKey }: Flags): Promise<ServerOptions['tls']> {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined)
    throw new InputError('give both --tls-cert and --tls-key');
  return { cert: await readPem(tlsCert), key: await readPem(tlsKey) };
}

function announce(server: Server, { json, token, encrypt, key }: Flags): void {
  const { url, oneWayUrl } = server;
  const { titles } = server.status();
  // A key that the server made itself is given out only over HTTP.
  const oneWay = titles.some(({ state }) => state === 'periodic') && (!encrypt || key !== undefined);
  if (json)
    return printJson({ url, oneWayUrl: oneWay ? oneWayUrl : null, interface: server.interface, titles });
  // A shell would read the brackets of an IPv6 address as a pattern.
  const quoted = (address: string): string => (address.includes('[') ? `'${address}'` : address);
  print('To watch, run:', `  rondo watch ${quoted(url)}${token === undefined ? '' : ' --token TOKEN'}`);
  const local = server.interface.startsWith('127.') ? ` --interface ${server.interface}` : '';
  if (oneWay)
    print(
      'On a one-way link:',
      `  rondo watch ${quoted(oneWayUrl)}${local}${key === undefined ? '' : ' --key KEY'}`,
    );
}

export const serve: Register = (program, context) => {
  const command = program
    .command('serve')
    .description('multicast videos to any number of gateways')
    .argument(
      '[path]',
      'a film, an HLS folder or playlist, a folder of those, or a catalogue (default: a sample)',
    )
    .option(
      '--protocol <name>',
      'a name from "rondo protocols"',
      context.args.includes('--live') ? 'alb' : 'auto',
    )
    .option('--rate <rate>', 'the requests to expect for each title, such as 60/h', positive(requestRate))
    .option('--live', 'follow a playlist that an encoder is still writing')
    .option('--length <duration>', 'how long the live event should last (default: 2h)', positive(duration))
    .option(
      '--longest-pause <duration>',
      'end the event after this silence (default: 10min)',
      positive(duration),
    )
    .addHelpText(
      'after',
      examples(
        'rondo serve film.mp4',
        'rondo serve films/ --interface eth0 --link 100Mb/s --protocol cbhd --wait 30s',
        'rondo serve match/index.m3u8 --live --length 2h --wait 20s',
      ),
    );
  addServerFlags(addLimitFlags(command));
  addServiceFlags(command, 'print the addresses and titles as one JSON object');
  addProtocolFlags(command, context);

  command.action((path: string | undefined, flags: Flags) =>
    untilStopped(async (signal) => {
      const log = logOf(flags);
      const terms = {
        ...chooseProtocol(flags.protocol, flags, context),
        limits: limitsOf(flags),
        requestRate: flags.rate,
      };
      const tls = await tlsOf(flags);
      const titles = await loadTitles(
        path,
        terms,
        { ...flags, ...cacheOptions(flags), log, signal },
        context,
      );
      const { startServer } = await import('@rondocast/server');
      const link = flags.link ?? titles.link;
      const server = await startServer({
        ...flags,
        link,
        tls,
        fdtNamespace: NAMESPACES[flags.fdtNamespace],
        log,
      });
      try {
        titles.serveOn(server);
        const reach =
          flags.interface === undefined
            ? 'loopback only. Give --interface to reach other machines'
            : `interface ${server.interface} with TTL ${flags.ttl ?? 1}`;
        log({ level: 'info', event: 'started', message: `Multicast goes out on ${reach}.` });
        announce(server, flags);
        await stopped(signal);
        const { requests, multicastBytes, repairBytes, unicastBytes } = server.status().total;
        const sizes = `${formatBits(8 * (multicastBytes + repairBytes))}, and players fetched ${formatBits(8 * unicastBytes)}`;
        log({
          level: 'info',
          event: 'stopped',
          message: `Stopped after ${requests} request(s). Sent ${sizes}.`,
        });
      } finally {
        await server.close();
      }
    }),
  );
};
