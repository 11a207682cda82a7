// Has the server broadcast a title for some seconds, and prints what that took. Takes a `Trial` as JSON.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { capture, type Captured, loopbackBytes, megabytes, processorSeconds, serve } from './observe.js';

/** Of each title. */
const CHANNELS = 5;
const WARM_UP_SECONDS = 10;
const SECONDS = 10;
const CAPTURE_SECONDS = 4;
/** Packets that are closer than this belong to one burst. */
const GAP_SECONDS = 0.000_2;
/** What the interface counts beside each 1,400 bytes of the title, at most: FLUTE, UDP, IP and Ethernet headers. */
const HEADER_BYTES = 86;
const CIPHER_BYTES = 36;

export interface Trial {
  /** A title, or a folder of them. */
  readonly folder: string;
  readonly fec: number;
  readonly encrypt?: boolean;
  /** The kernel cuts batches into packets itself, as it must for a network card that cannot. */
  readonly cutInSoftware?: boolean;
}

export interface Sent {
  /** Bytes of the title for each second of processor time, of all the server's threads. */
  readonly bytesPerCpuSecond: number;
  readonly peakMegabytes: number;
  /** How long the bursts would last at the mean rate, in seconds, shortest first. */
  readonly bursts: number[];
}

function burstsOf(packets: readonly Captured[]): number[] {
  const sizes: number[] = [];
  packets.forEach(({ time, bytes }, index) => {
    if (index > 0 && time - packets[index - 1].time < GAP_SECONDS) sizes[sizes.length - 1] += bytes;
    else sizes.push(bytes);
  });
  const rate =
    sizes.reduce((sum, bytes) => sum + bytes) / (packets[packets.length - 1].time - packets[0].time);
  return sizes.map((bytes) => bytes / rate).sort((a, b) => a - b);
}

const { folder, fec, encrypt, cutInSoftware } = JSON.parse(process.argv[2]) as Trial;
if (cutInSoftware) execFileSync('ip', ['link', 'set', 'lo', 'gso_max_segs', '1']);
const terms = ['--protocol', 'fast', '--channels', `${CHANNELS}`, '--fec', `${100 * fec}`];
const privacy = encrypt ? ['--encrypt', '--token', 'benchmark'] : [];
const pid = await serve(folder, ...terms, ...privacy, '--cache', `${folder}.cache`);

await sleep(1000 * WARM_UP_SECONDS);
const before = { bytes: loopbackBytes(), seconds: processorSeconds(pid) };
await sleep(1000 * SECONDS);
const titleShare = 1400 / (1400 + HEADER_BYTES + (encrypt ? CIPHER_BYTES : 0)) / (1 + fec);
const bytesPerCpuSecond =
  (titleShare * (loopbackBytes() - before.bytes)) / (processorSeconds(pid) - before.seconds);
const peakMegabytes = megabytes(pid, 'VmHWM');

// A capture makes sending dearer, so it comes afterwards.
const stop = await capture(`${folder}.pcap`, 'udp');
await sleep(1000 * CAPTURE_SECONDS);
const sent: Sent = { bytesPerCpuSecond, peakMegabytes, bursts: burstsOf(await stop()) };
process.stdout.write(JSON.stringify(sent), () => process.exit());
