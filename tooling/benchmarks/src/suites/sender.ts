// The whole path from disk to socket, beside Debian's udpcast. It needs root.
import { truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import type { Sent, Trial } from '../delivery/send.js';
import { blankTitle, isolated, script } from '../delivery/support.js';
import type { Figure } from '../figure.js';

const UDPCAST_BYTES = 500e6;

const UDPCAST = `
import resource, subprocess, sys
flags = '--interface lo --async --autostart 1 --nokbd --no-progress --max-bitrate 2000m --blocksize 1400'
groups = '--mcast-data-address 239.200.0.1 --mcast-rdv-address 239.200.0.0'
subprocess.run(['udp-sender', '--file', sys.argv[1], *flags.split(), *groups.split()], check=True, capture_output=True, timeout=120)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime)
`;

const send = (trial: Trial): Promise<Sent> => isolated(...script('send.ts'), JSON.stringify(trial));

const rate = (name: string, bytesPerCpuSecond: number): Figure => {
  return { name, value: (8 * bytesPerCpuSecond) / 1e6, unit: 'Mb/s a core' };
};

export function run(): Promise<Figure[]> {
  return inScratchFolder(async (scratch) => {
    // Twenty channels of 20 Mb/s.
    const dense = { folder: join(scratch, 'dense') };
    for (const name of 'abcd') await blankTitle(join(dense.folder, name), 120, 20e6);
    const plain = await send({ ...dense, fec: 0 });
    const cut = await send({ ...dense, fec: 0, cutInSoftware: true });
    const coded = await send({ ...dense, fec: 0.1 });
    const encrypted = await send({ ...dense, fec: 0.1, encrypt: true });
    const file = join(scratch, 'zeros');
    await writeFile(file, '').then(() => truncate(file, UDPCAST_BYTES));
    const udpcast = UDPCAST_BYTES / (await isolated<number>('python3', '-c', UDPCAST, file));

    const sized = async (name: string, seconds: number): Promise<Sent> =>
      send({ folder: await blankTitle(join(scratch, name), seconds, 4e6), fec: 0.1 });
    const [small, large] = [await sized('small', 72), await sized('large', 7200)];
    const overUdpcast = (name: string, { bytesPerCpuSecond }: Sent): Figure => {
      return { name, value: bytesPerCpuSecond / udpcast, unit: '×', target: { atLeast: 1.2 } };
    };
    const longestBurst = (name: string, { bursts }: Sent): Figure => {
      return { name, value: 1000 * bursts[bursts.length - 1], unit: 'ms', target: { atMost: 1 } };
    };
    return [
      rate('udpcast, no FEC', udpcast),
      rate('server, no FEC', plain.bytesPerCpuSecond),
      rate('server, 10% FEC', coded.bytesPerCpuSecond),
      rate('server, 10% FEC and encryption', encrypted.bytesPerCpuSecond),
      overUdpcast('server over udpcast, no FEC', plain),
      overUdpcast('the same when the kernel cuts batches apart', cut),
      longestBurst('longest burst at 400 Mb/s', plain),
      {
        name: 'bursts of over 1 ms',
        value: (100 * plain.bursts.filter((seconds) => seconds > 0.001).length) / plain.bursts.length,
        unit: '%',
      },
      longestBurst('longest burst at 23 Mb/s', small),
      { name: 'peak memory, 36 MB title', value: small.peakMegabytes, unit: 'MB' },
      {
        name: 'peak memory, 3.6 GB title over 36 MB title',
        value: large.peakMegabytes / small.peakMegabytes,
        unit: '×',
        target: { atMost: 1.25 },
      },
    ];
  });
}
