import { InputError } from '@rondocast/model';
import { messageOf, type Messages, parseMessage, parseOneWayUrl } from '@rondocast/wire';
import { type ReceiverOptions, type Settings, settingsOf } from '../settings.js';
import { Client, ServerError } from '../sources/client.js';
import { OneWaySource } from '../sources/one-way.js';
import { serverUrl } from '../sources/open.js';
import type { Finding } from './finding.js';
import { ADVISED_BUFFER_BYTES, probe } from './probe.js';
import { judgeBuffer, judgePackets } from './verdicts.js';

/** A server that has not answered by now is taken not to. */
const ANSWER_SECONDS = 5;
/** Beacons come every second, and a wrong key shows after five. */
const ANNOUNCEMENT_SECONDS = 6;

/** A failure whose error may already say what to do, in a second sentence. If not, `remedy` does. */
function failure(check: Finding['check'], error: unknown, remedy: string): Finding {
  const text = `${messageOf(error).replace(/^(?!http)./, (first) => first.toUpperCase())}.`;
  const [detail, ...own] = text.split(/(?<=\.) (?=[A-Z])/);
  return { check, verdict: 'failed', detail, remedy: own.join(' ') || remedy };
}

function unreachable(url: URL, error: unknown): Finding {
  const port = url.port || (url.protocol === 'https:' ? 443 : 80);
  const isSilent = error instanceof ServerError && error.status === 0;
  const server = `, that the server runs with --interface, and that its firewall lets in TCP port ${port}`;
  return failure('http', error, `Check the address${isSilent ? server : ''}.`);
}

/** Asks for the list of titles, which shows both whether the server answers and whether it takes the token. */
async function checkHttp(client: Client, { token, platform, signal }: Settings): Promise<Finding[]> {
  const { url } = client;
  const began = platform.clock.now();
  const answered = (): Finding => {
    const milliseconds = Math.round(1000 * (platform.clock.now() - began));
    return { check: 'http', verdict: 'ok', detail: `${url.origin} answered in ${milliseconds} ms.` };
  };
  try {
    const { titles } = await client.ask('titles', 'titles', { timeout: ANSWER_SECONDS, signal });
    const detail = `The server lists ${titles.length} title(s)${token === undefined ? ', and needs no token' : ' for this token'}.`;
    return [answered(), { check: 'token', verdict: 'ok', detail }];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof ServerError && error.status === 401)) return [unreachable(url, error)];
    const detail = token === undefined ? 'The server needs a token.' : 'The server does not take this token.';
    const remedy = "Give the server's token with --token or RONDO_TOKEN.";
    return [answered(), { check: 'token', verdict: 'failed', detail, remedy }];
  }
}

/** What the server says of itself. Its answer is read whatever its status, which `Client` would not do. */
async function checkHealth(url: URL, { platform, ca, signal }: Settings): Promise<Finding> {
  const response = await platform.fetch(new URL('health', url), { ca, signal });
  const { status, problems = [] } = parseMessage('health', await response.json());
  if (status === 'ok') return { check: 'server', verdict: 'ok', detail: 'The server reports no problem.' };
  return {
    check: 'server',
    verdict: 'failed',
    detail: problems.join(' '),
    remedy: "Mend this on the server's machine first.",
  };
}

async function checkMulticast(client: Client, settings: Settings): Promise<Finding[]> {
  let offer: Messages['probe'] | undefined;
  try {
    offer = await client.ask('probe', 'probe', { signal: settings.signal });
    const address = settings.interface ?? (await settings.platform.addressTowards(client.url.hostname));
    const { arrived, bufferBytes } = await probe(client, offer, address, settings);
    return [...judgePackets(offer, arrived, address), judgeBuffer(bufferBytes)];
  } catch (error) {
    if (error instanceof ServerError) {
      const isOld = error.status === 404 && !offer;
      const detail = isOld
        ? 'This server is too old to send test packets.'
        : `No test packets were sent: ${error.message}.`;
      const remedy = isOld ? 'Upgrade the server.' : 'Try again later.';
      return [{ check: 'multicast', verdict: 'warning', detail, remedy }];
    }
    const detail = `Cannot join ${offer?.session.group ?? 'a group'}: ${messageOf(error)}.`;
    return [
      {
        check: 'multicast',
        verdict: 'failed',
        detail,
        remedy: 'Say where multicast arrives with --interface.',
      },
    ];
  }
}

async function diagnoseTwoWay(url: URL, settings: Settings): Promise<Finding[]> {
  const client = new Client(url, settings);
  const findings = await checkHttp(client, settings);
  if (findings.some(({ verdict }) => verdict === 'failed')) return findings;
  // A proxy may not pass this route on, and that is no reason to leave out the rest.
  const health = await checkHealth(url, settings).catch(() => []);
  return [findings, health, await checkMulticast(client, settings)].flat();
}

/** A server that cannot be asked for test packets is judged by its announcements. */
async function diagnoseOneWay(url: string, settings: Settings): Promise<Finding[]> {
  const { platform } = settings;
  const { group, port, source: sender } = parseOneWayUrl(url);
  const patience = new AbortController();
  let source: OneWaySource | undefined;
  try {
    source = await OneWaySource.open(url, { ...settings, log: () => undefined });
    const { address } = source;
    const titles = await Promise.race([
      source.titles(),
      platform.clock.sleep(ANNOUNCEMENT_SECONDS, patience.signal),
    ]);
    if (!titles)
      throw new InputError(`no announcement with this address's key arrived from ${group} on ${address}`);
    const options = { group, port, source: sender, address, bufferBytes: ADVISED_BUFFER_BYTES };
    const membership = await platform.join(options, () => undefined);
    membership.close();
    const detail = `Announcements of ${titles.length} title(s) arrive on ${address}.`;
    return [{ check: 'multicast', verdict: 'ok', detail }, judgeBuffer(membership.bufferBytes)];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const remedy = `Check --interface, the server's --ttl, that its protocol is periodic, and that UDP port ${port} is let in.`;
    return [failure('multicast', error, remedy)];
  } finally {
    patience.abort();
    source?.close();
  }
}

/**
 * Checks the way from this machine to a server, in a few seconds: HTTP, the token, whether multicast arrives, its loss,
 * the MTU and socket buffers. A check that a failure makes pointless is left out. Throws `InputError` for a bad option.
 */
export async function diagnose(url: string, options: ReceiverOptions = {}): Promise<Finding[]> {
  const settings = settingsOf(options);
  return url.startsWith('rondo://')
    ? diagnoseOneWay(url, settings)
    : diagnoseTwoWay(serverUrl(url), settings);
}
