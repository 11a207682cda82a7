import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sha256 } from './support/film.js';
import { inScene } from './support/scene.js';

/** The bytes of all media files under `folder`. */
async function mediaBytesIn(folder: string): Promise<number> {
  const names = (await readdir(folder, { recursive: true })).filter((name) => /\/\d+$/.test(name));
  const sizes = await Promise.all(names.map((name) => stat(join(folder, name))));
  return sizes.reduce((sum, { size }) => sum + size, 0);
}

test('the store keeps to its size over all titles and runs, and drops what was used longest ago', () =>
  inScene(async (scene) => {
    const names = ['a', 'b', 'c'];
    for (const name of names) await scene.feature(name, { seconds: 100, bytesPerSecond: 10_000 });
    await scene.serveByDeadline({}, names);
    const options = { buffer: join(scene.folder, '.kept'), bufferSize: 8 * 400_000 };
    const first = await scene.gateway(options);
    const glance = { stretches: [{ from: 0, seconds: 10 }], buffer: 2 };
    for (const title of ['a', 'b', 'a', 'c']) await first.watch({ title, ...glance });
    expect(await mediaBytesIn(options.buffer)).toBe(400_000);
    const [a, b, c] = first.gateway.summaries().map(({ heldBytes }) => heldBytes);
    expect(a + b + c).toBe(400_000);
    expect(b).toBeLessThan(120_000);
    expect(Math.min(a, c)).toBeGreaterThanOrEqual(120_000);
    await first.gateway.close();

    const second = await scene.gateway({ ...options, bufferSize: 8 * 300_000 });
    await second.watch({ title: 'c', ...glance });
    expect(second.gateway.summaries()[0].resumedBytes).toBeGreaterThan(0);
    expect(await mediaBytesIn(options.buffer)).toBeLessThanOrEqual(300_000);
  }));

test('a store that is far too small still serves every player, and loses nothing that is being read', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 200, bytesPerSecond: 200_000, segment: 6 });
    await scene.serveByDeadline();
    const { watch, get, segments, hashOf } = await scene.gateway({ bufferSize: 8 });
    const [name] = await segments();
    const unread = await get(name);
    const all = await Promise.all(
      [30, 100].map((from) => watch({ stretches: [{ from, seconds: 18 }], buffer: 6 })),
    );
    for (const seen of all) expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    const fetched = all.reduce((sum, seen) => sum + seen.fetchedBytes, 0);
    expect(scene.sentBytes()).toBeLessThan(fetched + 3 * 10 * film.bytesPerSecond);
    expect(sha256(new Uint8Array(await unread.arrayBuffer()))).toBe(await hashOf(name));
  }));

test('a download by deadline goes faster than play, and says that nothing was mended', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 60, 5000);
    const server = await scene.serveByDeadline();
    const copy = await scene.save({ latency: 0.05 });
    expect(copy).toMatchObject({ hashes, stalls: 0, repairBytes: copy.bytes, mendedBytes: 0 });
    expect(scene.link.time).toBeLessThan(12);
    expect(server.status().total).toMatchObject({ requests: 1, viewers: 0, unicastBytes: copy.bytes });
  }));
