import { generateKeyPairSync } from 'node:crypto';
import { formatOneWayUrl, parseOneWayUrl } from '@rondocast/wire';
import { expect, test } from 'vitest';
import { inScene } from './support/scene.js';
import { lossy } from './support/virtual-link.js';

const terms = { limits: { wait: 3 } };

test.each(['fpb', 'taf', 'llbe'])('%s reaches a gateway that cannot send', (name) =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 6, 30_000);
    const server = await scene.serve(name, terms);
    const url = server.oneWayUrl;
    const copies = await Promise.all(
      [0, 7.3].map((after) => scene.save({ url, after, oneWay: true, clockOffset: 300 })),
    );
    for (const copy of copies) expect(copy).toMatchObject({ hashes, stalls: 0 });
    expect(server.status().total.requests).toBe(0);
  }),
);

test('what is lost comes with a later turn', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 4);
    const { oneWayUrl: url } = await scene.serve('fpb', terms);
    const copy = await scene.save({ url, oneWay: true, path: lossy(0.3) });
    expect(copy.hashes).toEqual(hashes);
    expect(copy.stalls).toBeGreaterThan(0);
  }));

test('the address survives a restart, and the gateway tunes in again', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    const first = await scene.serve('fpb', terms);
    const saving = scene.save({ url: first.oneWayUrl, oneWay: true });
    await scene.link.sleep(6);
    await first.close();
    expect((await scene.serve('fpb', terms)).oneWayUrl).toBe(first.oneWayUrl);
    expect((await saving).hashes).toEqual(hashes);
  }));

test('announcements that another key signed are not believed', () =>
  inScene(async (scene) => {
    await scene.film('film', 2);
    const server = await scene.serve('fpb', terms);
    const url = formatOneWayUrl({
      ...parseOneWayUrl(server.oneWayUrl),
      key: generateKeyPairSync('ed25519').publicKey,
    });
    const stop = new AbortController();
    void scene.link.sleep(8).then(() => stop.abort());
    await expect(scene.save({ url, oneWay: true, signal: stop.signal })).rejects.toThrow('aborted');
    expect(scene.events).toContain('no-multicast');
  }));
