import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { rondoBin } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { writeFilm } from '../../../../packages/delivery/receiver/test/support/film.js';
import { bunny, bunnyHashes, hashesIn } from './support/media.js';
import { inNamespace, type Namespace } from './support/namespace.js';

const TERMS = ['--protocol', 'cbhd', '--wait', '3s'];

/** Waits until the gateway has recorded a megabyte in its buffer. */
async function partway({ folder }: Namespace): Promise<void> {
  const buffers = join(folder, 'copy/.rondo-buffer');
  for (let tries = 0; tries < 500; tries++, await sleep(200)) {
    const [id = ''] = await readdir(buffers).catch(() => []);
    const text = await readFile(join(buffers, id, 'ranges.json'), 'utf8').catch(() => '{"ranges":[]}');
    if (JSON.parse(text).ranges.some(([start, end]: number[]) => end - start > 1e6)) return;
  }
  throw new Error('the gateway received nothing');
}

test.concurrent('a gateway carries on by itself when the server is killed and started again', () =>
  inNamespace(async (namespace) => {
    const server = await namespace.serve(bunny(), ...TERMS);
    const viewer = namespace.save('copy');
    await partway(namespace);
    await server.stop('SIGKILL');
    await namespace.serve(bunny(), ...TERMS);
    const { stalls, repairBytes, bytes } = await viewer.json();
    console.log('restart', { stalls, repair: repairBytes / bytes });
    expect(await hashesIn(join(namespace.folder, 'copy'))).toEqual(await bunnyHashes());
    expect(viewer.stderr).toMatch(/Lost the server.*The server is back/s);
  }),
);

test.concurrent('a killed gateway resumes from its buffer', () =>
  inNamespace(async (namespace) => {
    await namespace.serve(bunny(), ...TERMS);
    const killed = namespace.save('copy');
    await partway(namespace);
    await killed.stop('SIGKILL');
    const { resumedBytes, multicastBytes, repairBytes, bytes } = await namespace.save('copy').json();
    expect(resumedBytes).toBeGreaterThan(1e6);
    expect(resumedBytes + multicastBytes + repairBytes).toBe(bytes);
    expect(await hashesIn(join(namespace.folder, 'copy'))).toEqual(await bunnyHashes());
  }),
);

test.concurrent('a copy that fills its disk gets one clear message', () =>
  inNamespace(async (namespace) => {
    const script = 'mkdir -p small && mount -t tmpfs -o size=100k none small && exec "$@"';
    const onSmallDisk = (...args: string[]) =>
      namespace.start(['unshare', '-m', 'sh', '-c', script, 'sh', process.execPath, rondoBin, ...args]);
    await namespace.serve(bunny());
    const viewer = onSmallDisk('watch', 'http://127.0.0.1:4750', '--output', 'small/copy');
    expect(await viewer.exited).toBe(2);
    expect(viewer.stderr).toMatch(/\nrondo: small\/copy\/\S+: the disk is full\n$/);
  }),
);

test.concurrent('a gateway whose disk fills up keeps less, and its player goes on', () =>
  inNamespace(async (namespace) => {
    const film = await writeFilm(join(namespace.folder, 'film'), { seconds: 60, bytesPerSecond: 200_000 });
    await namespace.serve('film');
    const script = 'mkdir small && mount -t tmpfs -o size=3m none small && exec "$@"';
    const watch = [process.execPath, rondoBin, 'watch', 'http://127.0.0.1:4750', '--buffer', 'small'];
    const gateway = await namespace
      .start(['unshare', '-m', 'sh', '-c', script, 'sh', ...watch])
      .printed(/index.m3u8/);
    const url = 'http://127.0.0.1:4751/film/index.m3u8';
    const [seen] = await namespace.cast([{ url, stretches: [{ from: 0, seconds: 16 }] }]).json();
    expect([film.matches(seen), seen.freezes, seen.fetchedBytes > 4e6]).toEqual([true, 0, true]);
    expect(gateway.stderr).toContain('The disk of small is full. Keeping at most');
  }),
);

test.concurrent('a port in use gets one clear message, and SIGTERM a clean stop', () =>
  inNamespace(async (namespace) => {
    const server = await namespace.serve('--protocol', 'patching', '--log-format', 'json');
    for (const args of [['serve'], ['watch', 'http://127.0.0.1:4750', '--port', '4750']]) {
      const second = namespace.rondo(...args);
      expect(await second.exited).toBe(2);
      expect(second.stderr).toMatch(/rondo: cannot listen on 127.0.0.1 port 4750: the port is in use.*\n$/);
    }
    const gateway = await namespace.rondo('watch', 'http://127.0.0.1:4750').printed(/sample\/index.m3u8/);
    await namespace.get('http://127.0.0.1:4751/sample/index.m3u8');
    expect(await gateway.stop()).toBe(0);
    expect(await readdir(join(namespace.folder, '.cache/rondocast'))).not.toContain('gateway-127.0.0.1-4751');
    expect(JSON.parse(await namespace.get('http://127.0.0.1:4750/status')).total).toMatchObject({
      requests: 1,
      viewers: 0,
    });
    expect(await server.stop()).toBe(0);
    const events = server.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).event);
    expect(events.slice(-3)).toEqual(['title-added', 'started', 'stopped']);
  }),
);
