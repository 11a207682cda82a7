import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { UnfitError } from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { Library, openTitle } from '@rondocast/server';
import { expect, test } from 'vitest';
import { inScene } from './support/scene.js';

test.each(['patching', 'cbhd'])('under a cap, %s refuses newcomers and harms nobody', (name) =>
  inScene(async (scene) => {
    const names = ['a', 'b', 'c', 'd', 'e'];
    const link = 1.7e6;
    const server = await scene.server({ link });
    const hashes = [];
    for (const title of names) {
      hashes.push(await scene.film(title, 4));
      const terms = { protocol: findProtocol(name), limits: { wait: 3 } };
      server.add(await openTitle(join(scene.folder, title), scene.opening), terms);
    }
    const copies = await Promise.all(
      [...names, 'a'].map((title, index) => scene.save({ title, after: index / 2 })),
    );
    for (const [index, copy] of copies.entries()) {
      expect(copy).toMatchObject({ hashes: hashes[index % 5], stalls: 0, repairBytes: 0 });
    }
    expect(server.status().total.refused).toBeGreaterThan(0);
    expect(server.status().total.lateObjects).toBe(0);
    expect(scene.logs.find(({ event }) => event === 'refused')?.message).toMatch(
      /the link is full. Asking again in \d/,
    );
    expect(scene.busiestSecond).toBeLessThanOrEqual(0.9 * link);
    expect(scene.busiestSecond).toBeGreaterThan(0.4 * link);
  }),
);

test('a crowd is held to the cap', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    const link = 1.7e6;
    const server = await scene.serve('dyadic', {}, { link });
    const saving = Promise.all([0, 0.1].map((after) => scene.save({ title: 'film', after })));
    const { id } = await (await scene.call('titles/film')).json();
    for (let count = 0; count < 100; count++) {
      await scene.call('titles/film/viewers', { id, parts: 8 }, { address: `crowd ${count}` });
      if (count >= 70) await scene.link.sleep(0.3);
    }
    for (const copy of await saving) expect(copy).toMatchObject({ hashes, stalls: 0, repairBytes: 0 });
    const { requests, refused, lateObjects } = server.status().total;
    expect(refused).toBeGreaterThan(0);
    // The link has room for seven streams.
    expect(requests - refused).toBeGreaterThan(7);
    expect(lateObjects).toBe(0);
    expect(scene.busiestSecond).toBeLessThanOrEqual(0.9 * link);
  }));

test('a refusal says when to retry, and a viewer who leaves frees the link', () =>
  inScene(async (scene) => {
    await scene.film('film', 20);
    await scene.film('other', 20);
    const server = await scene.serve('patching', {}, { link: 0.7e6 });
    server.add(await openTitle(join(scene.folder, 'other'), scene.opening), {
      protocol: findProtocol('patching'),
    });
    const stop = new AbortController();
    const first = scene.save({ title: 'other', signal: stop.signal });
    await scene.link.sleep(5);
    const { id } = await (await scene.call('titles/film')).json();
    const refusal = await scene.call('titles/film/viewers', { id, parts: 20 });
    expect(refusal.status).toBe(503);
    expect(Number(refusal.headers.get('Retry-After'))).toBeGreaterThan(0);
    stop.abort();
    await first;
    await scene.link.sleep(3);
    expect((await scene.call('titles/film/viewers', { id, parts: 20 })).status).toBe(201);
  }));

test("a request waits in its protocol's queue", () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 4);
    await scene.serve('patching', { limits: { maxChannels: 1 } });
    const [, second] = await Promise.all([scene.save(), scene.save({ after: 2 })]);
    expect(second).toMatchObject({ hashes, stalls: 0, repairBytes: 0 });
    expect(second.wait).toBeGreaterThan(10);
  }));

test('a broadcast that the link cannot carry is not started', () =>
  inScene(async (scene) => {
    await scene.film();
    await scene.film('other');
    const terms = { protocol: findProtocol('fpb'), limits: { wait: 3 } };
    const server = await scene.serve('fpb', terms, { link: 2.8e6 });
    const other = await openTitle(join(scene.folder, 'other'), scene.opening);
    expect(() => server.add(other, terms)).toThrow(UnfitError);
    await scene.link.sleep(10);
    expect(server.status().total.lateObjects).toBe(0);
  }));

test('a title that is removed plays on for those who are watching', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    const server = await scene.serve('patching');
    const saving = scene.save();
    await scene.link.sleep(3);
    server.remove('film');
    expect(server.status().titles).toMatchObject([{ state: 'draining' }]);
    await expect(scene.save({ title: 'film' })).rejects.toThrow('there is no title');
    expect(await saving).toMatchObject({ hashes, stalls: 0, repairBytes: 0 });
    await scene.link.sleep(1);
    expect(server.status()).toMatchObject({ titles: [], total: { requests: 1 } });
  }));

test('a folder of titles is followed without a restart', () =>
  inScene(async (scene) => {
    const shelf = join(scene.folder, 'shelf');
    await scene.film('shelf/old', 1);
    await scene.film('shelf/broken', 1);
    await rm(join(shelf, 'broken/0.ts'));
    await mkdir(join(shelf, 'notes'));
    const server = await scene.server();
    const library = await Library.open(shelf, scene.opening);
    library?.serveOn(server, { protocol: findProtocol('patching') }, scene.link.host().clock);
    const names = () => server.status().titles.map(({ name }) => name);
    expect(names()).toEqual(['old']);
    expect(scene.logs.find(({ event }) => event === 'title-skipped')?.message).toContain(
      'line 4: "0.ts" is missing',
    );

    const hashes = await scene.film('new', 2);
    await rename(join(scene.folder, 'new'), join(shelf, 'new'));
    await rm(join(shelf, 'old'), { recursive: true });
    await scene.link.sleep(5);
    expect(names()).toEqual(['new']);
    expect((await scene.save()).hashes).toEqual(hashes);

    const replaced = await scene.film('shelf/new', 3);
    await scene.link.sleep(5);
    expect((await scene.save()).hashes).toEqual(replaced);
  }));
