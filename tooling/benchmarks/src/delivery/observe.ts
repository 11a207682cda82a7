// Watches a server from outside: by what the kernel counts, and by a capture of its packets.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { rondoBin } from '@rondocast/testing';

export const SERVER = 'http://127.0.0.1:4750';

/** Linux reports processor time in these, whatever its own tick is. */
const TICKS_PER_SECOND = 100;
const ETHERNET_HEADER_BYTES = 14;

/** Ends `child` when this process ends. */
function owned<Child extends ChildProcess>(child: Child): Child {
  process.on('exit', () => child.kill()).once('SIGTERM', () => process.exit(1));
  return child;
}

/** Starts the built `rondo serve`, and gives its process id once it answers. */
export async function serve(...args: string[]): Promise<number> {
  const server = owned(
    spawn(process.execPath, [rondoBin, 'serve', ...args], { stdio: ['ignore', 'pipe', 'ignore'] }),
  );
  await once(server.stdout, 'data');
  return Number(server.pid);
}

/** The processor time of a whole process, or with `thread` of one of its threads. The main one has the process's id. */
export function processorSeconds(pid: number, thread?: number): number {
  const stat = readFileSync(`/proc/${pid}${thread === undefined ? '' : `/task/${thread}`}/stat`, 'utf8');
  const [user, system] = stat.slice(stat.lastIndexOf(')')).split(' ').slice(12, 14);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

/** The memory that a process holds now (`VmRSS`), or the most that it has held (`VmHWM`). */
export function megabytes(pid: number, field: 'VmRSS' | 'VmHWM'): number {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return (Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) * 1024) / 1e6;
}

/** The bytes that the loopback interface has sent. */
export function loopbackBytes(): number {
  return Number(/lo:\s*(\d+)/.exec(readFileSync('/proc/net/dev', 'utf8'))?.[1]);
}

export interface Captured {
  /** Seconds. */
  readonly time: number;
  /** Down to IP. */
  readonly bytes: number;
}

/** Starts to record the packets that match a capture filter. The function that it gives ends that. */
export async function capture(file: string, filter: string): Promise<() => Promise<Captured[]>> {
  const flags = ['-q', '-P', '-i', 'lo', '-s', '64', '-B', '64', '-f', filter, '-w', file];
  const dumpcap = owned(spawn('dumpcap', flags, { stdio: ['ignore', 'ignore', 'pipe'] }));
  await once(dumpcap.stderr, 'data');
  return async () => {
    dumpcap.kill('SIGINT');
    await once(dumpcap, 'exit');
    const pcap = readFileSync(file);
    const tick = pcap.readUInt32LE(0) === 0xa1b23c4d ? 1e-9 : 1e-6;
    const packets: Captured[] = [];
    for (let at = 24; at < pcap.length; at += 16 + pcap.readUInt32LE(at + 8)) {
      const time = pcap.readUInt32LE(at) + tick * pcap.readUInt32LE(at + 4);
      packets.push({ time, bytes: pcap.readUInt32LE(at + 12) - ETHERNET_HEADER_BYTES });
    }
    return packets.sort((a, b) => a.time - b.time);
  };
}
