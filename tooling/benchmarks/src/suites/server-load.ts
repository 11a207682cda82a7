// 10,000 gateways with typical habits against one server for four minutes. It needs root and an idle machine.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import type { Held, Sample } from '../delivery/hold-crowd.js';
import { blankTitle, isolated, script } from '../delivery/support.js';
import type { Figure } from '../figure.js';

const GATEWAYS = 10_000;
/** The film is thin, so that the machine which plays 10,000 gateways is busy with their requests and not their bytes. */
const FILM = { seconds: 5400, bitsPerSecond: 64e3, segmentSeconds: 6 };
/** A periodic broadcast runs beside it, because each of its packets has a fixed time to be late for. */
const BROADCAST = { seconds: 300, bitsPerSecond: 4e6, channels: 6 };

const highest = (samples: Sample[]): number => Math.max(...samples.map(({ megabytes }) => megabytes));

function perSecond(samples: Sample[], key: 'requests' | 'processorSeconds'): number {
  const [first, last] = [samples[0], samples[samples.length - 1]];
  return (last[key] - first[key]) / (last.seconds - first.seconds);
}

export function run(): Promise<Figure[]> {
  return inScratchFolder(async (folder) => {
    await blankTitle(join(folder, 'film'), FILM.seconds, FILM.bitsPerSecond, FILM.segmentSeconds);
    await blankTitle(join(folder, 'broadcast'), BROADCAST.seconds, BROADCAST.bitsPerSecond);
    const titles = [
      { name: 'film', path: 'film', protocol: 'deadline' },
      {
        name: 'broadcast',
        path: 'broadcast',
        protocol: 'fast',
        options: { channels: BROADCAST.channels },
      },
    ];
    await writeFile(join(folder, 'plan.json'), JSON.stringify({ format: 'rondo.catalog/1', titles }));
    const { calm, flooded, lateObjects, longestGap } = await isolated<Held>(
      ...script('hold-crowd.ts'),
      folder,
      `${GATEWAYS}`,
    );
    if (process.env.SHOW) console.error(calm, flooded);
    const all = [...calm, ...flooded];
    const half = all.length >> 1;
    const growth = highest(all.slice(half)) / highest(all.slice(0, half));
    return [
      {
        name: 'fewest playing at once',
        value: Math.min(...all.map(({ viewers }) => viewers)),
        unit: 'viewers',
      },
      { name: "gateways' requests", value: perSecond(calm, 'requests'), unit: 'a second' },
      { name: 'the same during the flood', value: perSecond(flooded, 'requests'), unit: 'a second' },
      {
        name: 'failed requests',
        value: all[all.length - 1].failures,
        unit: 'requests',
        target: { atMost: 0 },
      },
      { name: 'HTTP thread busy', value: 100 * perSecond(calm, 'processorSeconds'), unit: '%' },
      { name: 'the same during the flood', value: 100 * perSecond(flooded, 'processorSeconds'), unit: '%' },
      { name: 'late objects', value: lateObjects, unit: 'objects', target: { atMost: 0 } },
      {
        name: 'longest gap in a broadcast channel',
        value: 1000 * longestGap,
        unit: 'ms',
        target: { atMost: 250 },
      },
      { name: 'resident memory', value: highest(all), unit: 'MB' },
      { name: 'memory, second half over first', value: growth, unit: '×', target: { atMost: 1.1 } },
    ];
  });
}
