import { readdir, rename, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { findProtocol } from '@rondocast/registry';
import { openTitle } from '@rondocast/server';
import { expect, test } from 'vitest';
import { saveTitle } from '../src/index.js';
import { front, serveAt, urlAt } from './support/front.js';
import { hashesIn, inScene, type Scene } from './support/scene.js';

const BOTH = [urlAt(4750), urlAt(4760)];

/** The first server has `a` and the second has `b`. */
async function twoServers(scene: Scene, tokens: (string | undefined)[] = []) {
  const films = { a: await scene.film('a', 4), b: await scene.film('b', 4) };
  const first = await serveAt(scene, 4750, ['a'], { token: tokens[0] });
  await serveAt(scene, 4760, ['b'], { token: tokens[1] });
  return { films, first };
}

test('two servers with a token each make one library, within one bound on the store', () =>
  inScene(async (scene) => {
    const { films } = await twoServers(scene, ['one', 'two']);
    const options = { tokens: ['one', 'two'], bufferSize: 8 * 300_000 };
    const { gateway, get, names, hashes } = await front(scene, BOTH, options);
    expect([await gateway.ready(), await names()]).toEqual([
      ['a', 'b'],
      ['a', 'b'],
    ]);
    expect((await (await get('playlist.m3u')).text()).match(/^http.*/gm)).toEqual(
      ['a', 'b'].map((name) => `${gateway.url}/${name}/index.m3u8`),
    );
    expect(await hashes('a/index.m3u8')).toEqual(films.a);
    await scene.link.sleep(30);
    expect(await hashes('b/index.m3u8')).toEqual(films.b);
    expect((await get('c/index.m3u8')).status).toBe(404);
    const folder = join(scene.folder, '.front');
    const media = (await readdir(folder, { recursive: true })).filter((name) => /\/\d+$/.test(name));
    const sizes = await Promise.all(media.map(async (name) => (await stat(join(folder, name))).size));
    const [total, held] = [gateway.summaries().map(({ bytes }) => bytes), sizes].map((list) =>
      list.reduce((sum, bytes) => sum + bytes),
    );
    expect([total > 400_000, held <= 300_000]).toEqual([true, true]);
  }));

test('a wrong token for one of them is an error', () =>
  inScene(async (scene) => {
    await twoServers(scene, ['one', 'two']);
    const { gateway } = await front(scene, BOTH, { token: 'one' });
    await expect(gateway.ready()).rejects.toThrow(/127.0.0.1:4760.*needs its token/);
  }));

test('a server that is not there yet hides nothing, and its titles appear when it comes', () =>
  inScene(async (scene) => {
    const films = { a: await scene.film('a', 2), b: await scene.film('b', 2) };
    await serveAt(scene, 4760, ['b']);
    const { gateway, get, answer, names, hashes } = await front(scene, BOTH);
    expect(await gateway.ready()).toEqual(['b']);
    expect(await answer('titles')).toMatchObject([200, { problems: [expect.stringContaining(':4750')] }]);
    expect(await hashes('b/index.m3u8')).toEqual(films.b);
    expect((await get('a/index.m3u8')).status).toBe(503);
    await serveAt(scene, 4750, ['a']);
    expect(await names()).toEqual(['a', 'b']);
    expect(await hashes('a/index.m3u8')).toEqual(films.a);
  }));

test.each([1.5, 1000])('a server that takes %d s to answer does not hold up the other', (delay) =>
  inScene(async (scene) => {
    const { films } = await twoServers(scene);
    const { gateway, get, names, hashes, delays } = await front(scene, BOTH);
    await gateway.ready();
    delays.set(4750, delay);
    const waits = [];
    for (let turn = 0; turn < 20; turn++) {
      await scene.link.sleep(3);
      const since = scene.link.time;
      expect(await names()).toContain('b');
      await (await get('b/index.m3u8')).text();
      waits.push(scene.link.time - since);
    }
    expect(waits[0]).toBeLessThan(0.3);
    expect(Math.max(...waits.slice(1))).toBe(0);
    expect(await hashes('b/index.m3u8')).toEqual(films.b);
  }),
);

test('of two films with one name the first counts, the second stands in, and the user is told once', () =>
  inScene(async (scene) => {
    const second = await scene.film('other', 3);
    await rename(join(scene.folder, 'other'), join(scene.folder, 'film'));
    await serveAt(scene, 4760, ['film']);
    const first = await scene.film('first/film', 2);
    const start = async () => {
      const server = await scene.server({ port: 4750 });
      server.add(await openTitle(join(scene.folder, 'first/film'), scene.opening), {
        protocol: findProtocol('auto'),
      });
      return server;
    };
    const server = await start();
    const { gateway, names, hashes } = await front(scene, BOTH);
    await gateway.ready();
    expect(await names()).toEqual(['film']);
    expect(await hashes('film/index.m3u8')).toEqual(first);
    await server.close();
    await scene.link.sleep(20);
    expect(await hashes('film/index.m3u8')).toEqual(second);
    await start();
    await scene.link.sleep(60);
    expect(await hashes('film/index.m3u8')).toEqual(first);
    expect(scene.logs.filter(({ event }) => event === 'title-shared').map(({ message }) => message)).toEqual([
      `Both ${BOTH[0]} and ${BOTH[1]} have "film". The first is used while it answers.`,
    ]);
  }));

test('a copy of the film that is being watched stands in at once', () =>
  inScene(async (scene) => {
    const film = await scene.film('film', 30, 10_000);
    const first = await serveAt(scene, 4750, ['film']);
    await serveAt(scene, 4760, ['film']);
    const { gateway, get, hashes } = await front(scene, BOTH);
    await gateway.ready();
    await (await get('film/segment-000000.ts')).arrayBuffer();
    await first.close();
    await scene.link.sleep(2);
    expect(await hashes('film/index.m3u8')).toEqual(film);
  }));

test('a one-way link and a two-way server mix', () =>
  inScene(async (scene) => {
    const films = { a: await scene.film('a', 4), b: await scene.film('b', 4) };
    const { oneWayUrl } = await scene.serve('fpb', { limits: { wait: 4 } }, {}, 'a');
    await serveAt(scene, 4760, ['b']);
    const { gateway, names, hashes } = await front(scene, [oneWayUrl, urlAt(4760)]);
    expect(await gateway.ready()).toContain('b');
    expect(await hashes('a/index.m3u8')).toEqual(films.a);
    expect(await hashes('b/index.m3u8')).toEqual(films.b);
    expect([await names(), await gateway.problems()]).toEqual([['a', 'b'], []]);
  }));

test('a save finds its title on whichever server has it', () =>
  inScene(async (scene) => {
    const { films, first } = await twoServers(scene);
    const output = join(scene.folder, 'copy');
    const save = (title?: string) => saveTitle(BOTH, { title, output, platform: scene.link.host() });
    await expect(save()).rejects.toThrow('name a title with --title (the servers have: a, b)');
    await first.close();
    await expect(save('a')).rejects.toThrow(`no title "a" (the servers have: b; cannot reach ${BOTH[0]}`);
    await save('b');
    expect(await hashesIn(output)).toEqual(films.b);
  }));
