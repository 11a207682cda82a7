import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Namespace } from './namespace.js';

const ETHERNET_BYTES = 14;

export interface Packet {
  /** Seconds of the wall clock. */
  readonly time: number;
  /** Down to IP. */
  readonly bytes: number;
  readonly multicast: boolean;
}

/** What the kernel saw a server send, so that the server is not its own witness. */
export class Traffic {
  readonly packets: readonly Packet[];

  constructor(packets: readonly Packet[]) {
    this.packets = packets;
  }

  bytes(from = 0, until = Infinity): number {
    return this.packets.reduce((sum, { time, bytes }) => sum + (time >= from && time < until ? bytes : 0), 0);
  }

  /** The most bits in any one second. */
  get busiestSecond(): number {
    const { packets } = this;
    let [most, bytes, first] = [0, 0, 0];
    for (const { time, bytes: more } of packets) {
      for (bytes += more; packets[first].time <= time - 1; first++) bytes -= packets[first].bytes;
      most = Math.max(most, bytes);
    }
    return 8 * most;
  }
}

/** Starts to record the multicast and TCP that leave port 4750. The function that it gives ends that. */
export async function capture(namespace: Namespace): Promise<() => Promise<Traffic>> {
  const file = join(namespace.folder, 'traffic.pcap');
  const filter = 'udp dst port 4750 or tcp src port 4750';
  const dumpcap = namespace.start([
    'dumpcap',
    '-q',
    '-P',
    '-i',
    'lo',
    '-s',
    '64',
    '-B',
    '32',
    '-f',
    filter,
    '-w',
    file,
  ]);
  await dumpcap.printed(/File: /);
  return async () => {
    await dumpcap.stop('SIGINT');
    if (!/'(Loopback: )?lo': \d+\/0 /.test(dumpcap.stderr))
      throw new Error(`the capture lost packets:\n${dumpcap.stderr}`);
    const pcap = await readFile(file);
    const tick = pcap.readUInt32LE(0) === 0xa1b23c4d ? 1e-9 : 1e-6;
    const packets = [];
    for (let at = 24; at < pcap.length; at += 16 + pcap.readUInt32LE(at + 8)) {
      packets.push({
        time: pcap.readUInt32LE(at) + tick * pcap.readUInt32LE(at + 4),
        bytes: pcap.readUInt32LE(at + 12) - ETHERNET_BYTES,
        multicast: pcap[at + 16 + ETHERNET_BYTES + 9] === 17,
      });
    }
    return new Traffic(packets.sort((a, b) => a.time - b.time));
  };
}
