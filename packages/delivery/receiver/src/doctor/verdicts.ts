import { formatBits } from '@rondocast/model';
import { familyOf, type Messages } from '@rondocast/wire';
import type { Finding } from './finding.js';
import { ADVISED_BUFFER_BYTES } from './probe.js';

type Offer = Messages['probe'];

/** The default parity mends this much loss nearly always. Above the second figure, most files need repair by HTTP. */
const LOSS = { harmless: 0.02, crippling: 0.2 };
/** Half a second of a 16 Mb/s stream. */
const ENOUGH_BUFFER_BYTES = 2 ** 20;

const size = (bytes: number): string => formatBits(8 * bytes);

/** Why nothing may have come, the likeliest cause first. */
function silenceRemedy({ session, ttl, client, interface: sender }: Offer, address: string): string {
  if (sender.startsWith('127.') && !address.startsWith('127.')) {
    return 'The server multicasts on its loopback interface only. Give it --interface.';
  }
  const joins = familyOf(session.group) === 6 ? 'MLD' : 'IGMP';
  const seenAs = client.replace(/^::ffff:/, '');
  return [
    seenAs !== address &&
      `The server sees this machine as ${seenAs}, not ${address}, so NAT, a proxy or another interface is in the way. ` +
        'Multicast crosses neither NAT nor a proxy: give a container the host network, or name the right --interface.',
    `Let in UDP port ${session.port} and ${joins} at this machine's firewall.`,
    `The server's --ttl is ${ttl}, which passes ${ttl > 1 ? `${ttl - 1} router(s)` : 'no router'}.`,
    `Each router must route multicast, and switches that snoop ${joins} need a querier.`,
    'Until then, a gateway gets everything by HTTP.',
  ]
    .filter(Boolean)
    .join(' ');
}

function judgeLoss(arrived: number, sent: number): Finding {
  const loss = 1 - arrived / sent;
  const detail = `${sent - arrived} of ${sent} packets were lost (${(100 * loss).toFixed(1)}%).`;
  if (loss <= LOSS.harmless) return { check: 'loss', verdict: 'ok', detail };
  const fec = Math.min(100, 5 * Math.ceil((200 * loss) / 5) + 5);
  const remedy = `Look for Wi-Fi, a full link or a switch's storm control on the way. Otherwise give the server --fec ${fec}%.`;
  return { check: 'loss', verdict: loss > LOSS.crippling ? 'failed' : 'warning', detail, remedy };
}

/** Judges what arrived of each size of test packet. */
export function judgePackets(offer: Offer, arrived: readonly number[], address: string): Finding[] {
  const { session, sizes, count } = offer;
  const largest = arrived.findLastIndex((packets) => packets > 0);
  if (largest < 0) {
    const detail = `Nothing that was sent to ${session.group} arrived on ${address}.`;
    return [{ check: 'multicast', verdict: 'failed', detail, remedy: silenceRemedy(offer, address) }];
  }
  const kind = [session.key && 'Encrypted', session.source && 'source-specific', 'packets']
    .filter(Boolean)
    .join(' ');
  const heard = `${kind[0].toUpperCase()}${kind.slice(1)} to ${session.group} arrive on ${address}.`;
  const passing = arrived.slice(0, largest + 1);
  const full = sizes[sizes.length - 1];
  return [
    { check: 'multicast', verdict: 'ok', detail: heard },
    judgeLoss(
      passing.reduce((sum, packets) => sum + packets),
      count * passing.length,
    ),
    sizes[largest] === full
      ? { check: 'mtu', verdict: 'ok', detail: `The server's largest packets, of ${full} bytes, arrive.` }
      : {
          check: 'mtu',
          verdict: 'failed',
          detail: `Packets of ${sizes[largest]} bytes arrive, and those of ${sizes[largest + 1]} do not. The server sends ${full}.`,
          remedy: `Give the server --mtu ${sizes[largest]}.`,
        },
  ];
}

/** Judges the size of receive buffer that the kernel granted. */
export function judgeBuffer(bytes: number): Finding {
  if (bytes >= ENOUGH_BUFFER_BYTES)
    return { check: 'buffers', verdict: 'ok', detail: `A socket may buffer ${size(bytes)}.` };
  return {
    check: 'buffers',
    verdict: 'warning',
    detail: `The kernel caps a socket's buffer at ${size(bytes)}, so a short pause of the gateway loses packets.`,
    remedy: `On Linux, run "sysctl -w net.core.rmem_max=${ADVISED_BUFFER_BYTES}". For a container, run it on the host.`,
  };
}
