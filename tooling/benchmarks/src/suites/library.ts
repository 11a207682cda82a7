import { execFile } from 'node:child_process';
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Preparation } from '../delivery/prepare-film.js';
import { script } from '../delivery/support.js';
import type { Figure } from '../figure.js';

const execute = promisify(execFile);
const CLIP_SECONDS = 20;
const FEATURE_SECONDS = 5400;

const ffmpeg = async (...args: string[]): Promise<string> =>
  (await execute('ffmpeg', ['-nostdin', '-nostats', '-y', ...args], { maxBuffer: 2 ** 26 })).stderr;

/** A synthetic clip with B-frames and stereo sound, which the films repeat. */
async function clip(path: string, bitRate: string): Promise<string> {
  const picture = `testsrc2=s=320x180:r=25:d=${CLIP_SECONDS},noise=alls=40:allf=t`;
  const sources = ['-f', 'lavfi', '-i', picture, '-f', 'lavfi', '-i', `anoisesrc=r=48000:d=${CLIP_SECONDS}`];
  await ffmpeg(
    ...sources,
    ...`-c:v libx264 -preset ultrafast -bf 3 -g 50 -b:v ${bitRate} -ac 2`.split(' '),
    path,
  );
  return path;
}

/** Loops `source` into `film`, and prepares that in a process of its own, with an empty cache. */
async function prepare(
  source: string,
  film: string,
  seconds: number,
): Promise<Preparation & { share: number }> {
  await ffmpeg('-stream_loop', String(seconds / CLIP_SECONDS - 1), '-i', source, '-c', 'copy', film);
  const cache = `${film}.cache`;
  await rm(cache, { recursive: true, force: true });
  const [node, ...args] = script('prepare-film.ts');
  const measured = JSON.parse((await execute(node, [...args, film, cache])).stdout) as Preparation;
  const [index] = await readdir(join(cache, 'films'));
  return { ...measured, share: (await stat(join(cache, 'films', index))).size / (await stat(film)).size };
}

export async function run(): Promise<Figure[]> {
  const folder = await mkdtemp(join(tmpdir(), 'rondo-bench-'));
  const figures: Figure[] = [];
  try {
    const [light, heavy] = [
      await clip(join(folder, 'light.mp4'), '870k'),
      await clip(join(folder, 'heavy.mp4'), '3870k'),
    ];
    for (const kind of ['mp4', 'mkv']) {
      const [film, copy] = ['film', 'copy'].map((name) => join(folder, `${name}.${kind}`));
      const feature = await prepare(light, film, FEATURE_SECONDS);
      const times = /utime=([\d.]+)s stime=([\d.]+)s rtime=([\d.]+)s/.exec(
        await ffmpeg('-benchmark', '-i', film, '-c', 'copy', copy),
      );
      const [user, system, clock] = (times ?? []).slice(1).map(Number);
      const name = `${kind.toUpperCase()} of 90 min and ${Math.round((await stat(film)).size / 1e6)} MB`;
      await rm(copy);
      const denser = await prepare(heavy, film, FEATURE_SECONDS);
      const longer = await prepare(light, film, 4 * FEATURE_SECONDS);
      await rm(film);
      figures.push(
        {
          name: `${name}: preparing against ffmpeg -c copy`,
          value: feature.processorSeconds / (user + system),
          unit: '×',
          target: { atMost: 5 },
        },
        {
          name: `${name}: the same by the clock`,
          value: feature.clockSeconds / clock,
          unit: '×',
          target: { atMost: 5 },
        },
        { name: `${name}: time to prepare`, value: feature.processorSeconds, unit: 's' },
        {
          name: `${name}: the cache against the film`,
          value: 100 * feature.share,
          unit: '%',
          target: { atMost: 10 },
        },
        { name: `${name}: peak memory`, value: feature.megabytes, unit: 'MB' },
        {
          name: `${name}: memory for four times the bit rate`,
          value: denser.megabytes / feature.megabytes,
          unit: '×',
          target: { atMost: 1.2 },
        },
        {
          name: `${name}: memory for four times the length`,
          value: longer.megabytes / feature.megabytes,
          unit: '×',
          target: { atMost: 1.2 },
        },
        {
          name: `${name}: making its segments on one core`,
          value: feature.bitsPerSecond / 1e6,
          unit: 'Mb/s',
        },
      );
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  return figures;
}
